package dev.recency.jcache.copying;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, flat description of an object graph, which any number of threads may run at once.
 *
 * <p>The template has a slot for the root and one for each reference in the graph, with the parts
 * of one object side by side. A slot holds an immutable object as it is, and in place of a mutable
 * one its {@link Shape}. A run clones the template, and each step then fills one slot, in the order
 * of deserialization. So a run looks nothing up, and recurses only through a class's own hooks.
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

  /** Makes an empty object, because a part refers back to it or its constructor must come first. */
  static final int ALLOCATE = 1;

  /** Completes an object that was allocated. */
  static final int FILL = 2;

  /** Sets the element with the index {@code count} of an array that was allocated. */
  static final int STORE = 3;

  /** Refers once more to the object in another slot. */
  static final int LINK = 4;

  /** Clones the private array or date that the template holds. */
  static final int CLONE = 5;

  /** Replaces an object by what its {@code readResolve} gives. */
  static final int RESOLVE = 6;

  /** Reads the next object from the {@link SideStream}. */
  static final int DESERIALIZE = 7;

  /** Has one {@link Level} of an object read itself from the items up to {@code count}. */
  static final int HOOK = 8;

  // The items that a hook wrote, which only a Replay runs. Each ends at its count.

  /** Primitives, in the byte array in the slot. */
  static final int DATA = 9;

  /** The object in the slot, and the steps that make it. */
  static final int OBJECT = 10;

  /** The level's fields: their numbers, and the steps that make the parts from the slot on. */
  static final int FIELDS = 11;

  final int[] steps;
  private final @Nullable Object[] template;
  private final boolean hasHooks;
  private final @Nullable Serialized stream;

  Recipe(@Nullable Object[] template, int[] steps, boolean hasHooks, @Nullable Serialized stream) {
    this.template = template;
    this.steps = steps;
    this.hasHooks = hasHooks;
    this.stream = stream;
  }

  /** Returns a new copy of the graph, or throws what its classes' own code throws. */
  @Nullable Object run() throws Throwable {
    @Nullable Object[] slots = template.clone();
    Serialized.Input input = stream == null ? null : stream.openBeside(slots);
    run(slots, 0, steps.length, hasHooks ? new Replay(this, slots, input) : null, input);
    return slots[0];
  }

  /** Takes the steps from one place up to another. */
  void run(
      @Nullable Object[] slots,
      int start,
      int end,
      @Nullable Replay replay,
      Serialized.@Nullable Input input)
      throws Throwable {
    int next = start;
    while (next < end) {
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
        case STORE -> ((@Nullable Object[]) requireNonNull(slots[slot]))[count] = slots[from];
        case LINK -> slots[slot] = slots[from];
        case CLONE -> slots[slot] = JdkValues.cloneOf(requireNonNull(template[slot]));
        case RESOLVE -> slots[slot] = resolve(slots[slot], template[from]);
        case DESERIALIZE -> slots[slot] = requireNonNull(input).readPart();
        case HOOK -> {
          Level level = (Level) requireNonNull(template[from]);
          requireNonNull(replay).read(level, requireNonNull(slots[slot]), next, count);
          next = count;
        }
        default -> throw new AssertionError(action);
      }
    }
  }

  private static @Nullable Object resolve(@Nullable Object copy, @Nullable Object readResolve)
      throws Throwable {
    return (Object) ((MethodHandle) requireNonNull(readResolve)).invokeExact(copy);
  }

  private Shape shapeAt(int slot) {
    return (Shape) requireNonNull(template[slot]);
  }
}
