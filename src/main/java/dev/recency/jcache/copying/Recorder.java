package dev.recency.jcache.copying;

import dev.recency.jcache.copying.Shape.Trait;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Walks one object graph, in serialization's order but without recursion, and writes its {@link
 * Recipe}. Objects that only serialization can copy go together into one stream beside the recipe.
 *
 * <p>A recipe finishes an object's parts before it starts on the object, and its stream knows
 * nothing of the rest. The recorder gives up wherever that could be noticed:
 *
 * <ol>
 *   <li>a cycle leads back to an object that cannot exist before its parts do;
 *   <li>user code (a hook, a record's constructor, a key's {@code hashCode}) could reach an object
 *       that is still empty;
 *   <li>a {@code readObject} method would have other hooks run inside it;
 *   <li>the stream holds, or might hold, a mutable object that the recipe also has.
 * </ol>
 */
final class Recorder {
  private final ClassResolver classes;
  private final Probe probe = new Probe();
  private final IdentityHashMap<Object, Node> seen = new IdentityHashMap<>(4);
  private final List<Object> streamed = new ArrayList<>();

  private @Nullable Object[] template = new Object[16];
  private int slotCount = 1;
  private int[] steps = new int[16];
  private int stepsLength;

  private int emptyObjects;
  private int hooks;
  private boolean hasDisguise;
  private boolean unfaithful;

  private Recorder(ClassResolver classes) {
    this.classes = classes;
  }

  /**
   * Returns the root itself if it is deeply immutable, else its recipe, or null if the whole graph
   * has to be serialized.
   */
  static @Nullable Object record(Object root, ClassResolver classes) throws Throwable {
    var recorder = new Recorder(classes);
    recorder.walk(root);
    return recorder.result(root);
  }

  private void walk(Object root) throws Throwable {
    template[0] = root;
    Node current = visit(0, null);
    while (current != null && !unfaithful) {
      if (current.visited < current.count) {
        current = visit(current.from + current.visited++, current);
      } else {
        finish(current);
        current = current.parent;
      }
    }
  }

  /** Deals with the object in a slot, and returns the node whose parts come next. */
  private @Nullable Node visit(int slot, @Nullable Node parent) throws Throwable {
    Object value = template[slot];
    if (value == null) {
      return parent;
    }
    Plan plan = Plans.of(value, classes);
    if (plan == Plan.Whole.SHARE) {
      return parent;
    }
    var node = new Node(value, slot, parent);
    Node earlier = seen.putIfAbsent(value, node);
    if (earlier != null) {
      link(slot, earlier, parent);
      return parent;
    }
    if (plan instanceof Shape shape) {
      @Nullable Object[] parts = shape.split(value, probe);
      if (parts != null) {
        start(node, shape, parts);
        return node;
      }
    }
    if (plan == Plan.Whole.CLONE) {
      template[slot] = JdkValues.cloneOf(value);
      addStep(Recipe.CLONE, slot, 0, 0);
    } else {
      template[slot] = null;
      addStep(Recipe.DESERIALIZE, slot, 0, 0);
      streamed.add(value);
      node.state = State.STREAMED;
      hooks++;
    }
    addMutablePart(parent, false);
    return parent;
  }

  private void start(Node node, Shape shape, @Nullable Object[] parts) {
    node.shape = shape;
    node.state = State.STARTED;
    node.from = slotCount;
    node.count = parts.length;
    node.hooksBefore = hooks;
    slotCount = Math.addExact(slotCount, parts.length);
    if (slotCount > template.length) {
      template = Arrays.copyOf(template, Math.max(slotCount, 2 * template.length));
    }
    System.arraycopy(parts, 0, template, node.from, parts.length);
  }

  private void link(int slot, Node target, @Nullable Node parent) {
    if (target.state == State.SHARED) {
      return;
    }
    if (target.state == State.STARTED) {
      unfaithful |= !(target.shape instanceof Shape.Fillable); // Rule 1.
      addStep(Recipe.ALLOCATE, target.slot, 0, target.count);
      target.state = State.EMPTY;
      target.reachesCycle = true;
      emptyObjects++;
    }
    template[slot] = null;
    addStep(Recipe.LINK, slot, target.slot, 0);
    addMutablePart(parent, target.reachesCycle);
  }

  private void finish(Node node) throws Throwable {
    Shape shape = node.shape();
    if (!node.hasMutablePart && shape.isImmutable(node.value)) {
      node.state = State.SHARED;
      slotCount = node.from;
      return;
    }
    unfaithful |= node.inspectsCycle && emptyObjects > 0; // Rule 2.
    unfaithful |= shape.has(Trait.READS_ITSELF) && hooks > node.hooksBefore; // Rule 3.
    hasDisguise |= shape.has(Trait.DISGUISED);
    if (shape.has(Trait.READS_ITSELF) || shape.has(Trait.RESOLVES_ITSELF)) {
      hooks++;
    }
    boolean allocated = node.state == State.EMPTY;
    if (allocated) {
      emptyObjects--;
    }
    template[node.slot] = shape;
    addStep(allocated ? Recipe.FILL : Recipe.BUILD, node.slot, node.from, node.count);
    int numbersAt = extendSteps(shape.numberCount);
    shape.saveNumbers(node.value, steps, numbersAt);
    node.state = State.COPIED;
    addMutablePart(node.parent, node.reachesCycle);
  }

  private static void addMutablePart(@Nullable Node parent, boolean reachesCycle) {
    if (parent != null) {
      parent.hasMutablePart = true;
      parent.reachesCycle |= reachesCycle;
      parent.inspectsCycle |= reachesCycle && parent.shape().inspects(parent.visited - 1);
    }
  }

  private void addStep(int action, int slot, int from, int count) {
    int at = extendSteps(Recipe.STEP_LENGTH);
    steps[at] = action;
    steps[at + 1] = slot;
    steps[at + 2] = from;
    steps[at + 3] = count;
  }

  private int extendSteps(int length) {
    int at = stepsLength;
    stepsLength = Math.addExact(at, length);
    if (stepsLength > steps.length) {
      steps = Arrays.copyOf(steps, Math.max(stepsLength, 2 * steps.length));
    }
    return at;
  }

  private @Nullable Object result(Object root) throws IOException {
    if (unfaithful) {
      return null;
    }
    if (stepsLength == 0) {
      return root;
    }
    Serialized stream = null;
    if (!streamed.isEmpty()) {
      boolean worthless = seen.size() == 1;
      if (worthless || hasDisguise) { // Rule 4.
        return null;
      }
      stream = Serialized.apartFrom(this::isInRecipe, streamed, classes);
      if (stream == null) {
        return null;
      }
    }
    return new Recipe(
        Arrays.copyOf(template, slotCount), Arrays.copyOf(steps, stepsLength), stream);
  }

  private boolean isInRecipe(Object value) {
    Node node = seen.get(value);
    return node != null && node.state == State.COPIED;
  }

  private enum State {
    /** Its parts are being visited. */
    STARTED,
    /** The same, and the recipe has already allocated it for the sake of a cycle. */
    EMPTY,
    COPIED,
    SHARED,
    STREAMED
  }

  /** An object met on the walk. The chain of parents is the walk's stack. */
  private static final class Node {
    final Object value;
    final int slot;
    final @Nullable Node parent;
    State state = State.COPIED;
    @Nullable Shape shape;
    int from;
    int count;
    int visited;
    int hooksBefore;
    boolean hasMutablePart;
    boolean reachesCycle;
    boolean inspectsCycle;

    Node(Object value, int slot, @Nullable Node parent) {
      this.value = value;
      this.slot = slot;
      this.parent = parent;
    }

    Shape shape() {
      return Objects.requireNonNull(shape);
    }
  }
}
