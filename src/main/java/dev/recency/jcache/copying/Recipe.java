package dev.recency.jcache.copying;

import static java.util.Objects.requireNonNull;

import java.io.ObjectInputStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, flat description of an object graph, which any number of threads may run at once.
 *
 * <p>The template has a slot for the root and one for each reference in the graph, with the parts
 * of one object side by side. A slot holds an immutable object as it is, and in place of a mutable
 * one its {@link Shape}. A run clones the template, and each step then fills one slot, children
 * before parents. So a run neither recurses nor looks anything up.
 *
 * <pre>
 * new Order(7, "tea", new ArrayList("a", "b"))
 *
 * slot       0        1      2            3    4
 * template   [Order]  "tea"  [ArrayList]  "a"  "b"
 * steps      BUILD slot 2 from 3, 2 parts
 *            BUILD slot 0 from 1, 2 parts, with the number 7
 * </pre>
 */
final class Recipe {
  /** A step is an action, its slot, and the start and count of its parts; then any numbers. */
  static final int STEP_LENGTH = 4;

  /** Makes an object from its finished parts. */
  static final int BUILD = 0;

  /** Makes an empty object, because one of its own parts refers back to it. */
  static final int ALLOCATE = 1;

  /** Completes an object that was allocated. */
  static final int FILL = 2;

  /** Refers once more to the object in another slot. */
  static final int LINK = 3;

  /** Clones the private array or date that the template holds. */
  static final int CLONE = 4;

  /** Reads the next object from the stream. */
  static final int DESERIALIZE = 5;

  private final @Nullable Object[] template;
  private final int[] steps;
  private final @Nullable Serialized stream;

  Recipe(@Nullable Object[] template, int[] steps, @Nullable Serialized stream) {
    this.template = template;
    this.steps = steps;
    this.stream = stream;
  }

  /** Returns a new copy of the graph, or throws what its classes' own code throws. */
  @Nullable Object run() throws Throwable {
    @Nullable Object[] slots = template.clone();
    ObjectInputStream input = stream == null ? null : stream.open();
    int next = 0;
    while (next < steps.length) {
      int action = steps[next];
      int slot = steps[next + 1];
      int from = steps[next + 2];
      int count = steps[next + 3];
      next += STEP_LENGTH;
      switch (action) {
        case BUILD -> {
          Shape shape = shapeAt(slot);
          slots[slot] = shape.build(slots, from, count, steps, next);
          next += shape.numberCount;
        }
        case ALLOCATE -> slots[slot] = ((Shape.Fillable) shapeAt(slot)).allocate(count);
        case FILL -> {
          var shape = (Shape.Fillable) shapeAt(slot);
          shape.fill(requireNonNull(slots[slot]), slots, from, count, steps, next);
          next += shape.numberCount;
        }
        case LINK -> slots[slot] = slots[from];
        case CLONE -> slots[slot] = JdkValues.cloneOf(requireNonNull(template[slot]));
        case DESERIALIZE -> slots[slot] = requireNonNull(input).readObject();
        default -> throw new AssertionError(action);
      }
    }
    return slots[0];
  }

  private Shape shapeAt(int slot) {
    return (Shape) requireNonNull(template[slot]);
  }
}
