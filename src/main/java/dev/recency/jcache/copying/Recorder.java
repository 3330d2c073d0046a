package dev.recency.jcache.copying;

import static java.util.Objects.requireNonNull;

import dev.recency.jcache.copying.Shape.Trait;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks one object graph in serialization's order, and writes its {@link Recipe}. It recurses only
 * through a class's own hooks, which write to a {@link Capture}. Objects that only serialization
 * can copy go to a {@link SideStream}.
 *
 * <p>Deserialization sets an object's fields when it has read them all, and so does a recipe. But
 * an array or a collection grows as it is read, which a part that refers back to it can see. Such a
 * container is <i>exposed</i>. The walk notes it, and is made again with that knowledge.
 */
final class Recorder implements SideStream.Links {
  /** Stands for every object that the side stream has. */
  private static final Node STREAMED = new Node("streamed", 0, null);

  private final ClassResolver classes;
  private final FallbackLog log;
  private final Set<Object> exposed;
  private final Script script = new Script();
  private final Probe probe = new Probe();
  private final IdentityHashMap<Object, Node> seen = new IdentityHashMap<>(4);
  private final List<Object> newlyExposed = new ArrayList<>();

  /** The objects for which a stream writes another, so that it does not show having met them. */
  private final List<Object> disguised = new ArrayList<>();

  private @Nullable Capture capture;
  private @Nullable SideStream stream;

  private Recorder(ClassResolver classes, FallbackLog log, Set<Object> exposed) {
    this.classes = classes;
    this.log = log;
    this.exposed = exposed;
  }

  /**
   * Returns an immutable object that stands for the root, else its recipe, or null if the root
   * itself has to be serialized.
   *
   * @throws Unfaithful if no recipe would do
   */
  static @Nullable Object record(Object root, ClassResolver classes, FallbackLog log)
      throws Throwable {
    var recorder = new Recorder(classes, log, Set.of());
    recorder.walk(recorder.script.addOne(root));
    if (!recorder.newlyExposed.isEmpty()) {
      Set<Object> exposed = Collections.newSetFromMap(new IdentityHashMap<>());
      exposed.addAll(recorder.newlyExposed);
      recorder = new Recorder(classes, log, exposed);
      recorder.walk(recorder.script.addOne(root));
    }
    return recorder.result(root);
  }

  /** Adds the steps that make the object in a slot. */
  private void walk(int slot) throws Throwable {
    Node current = visit(slot, null);
    while (current != null) {
      if (current.storesEachPart && current.visited > 0) {
        int index = current.visited - 1;
        script.step(Recipe.STORE, current.slot, current.from + index, index);
      }
      if (current.visited < current.count) {
        current = visit(current.from + current.visited++, current);
      } else {
        finish(current);
        current = current.parent;
      }
    }
  }

  /** Deals with the object in a slot, and returns the node whose parts come next. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable Node visit(int slot, @Nullable Node parent) throws Throwable {
    Object original = script.get(slot);
    Plan plan = Plans.of(original, classes);
    if (original == null || plan == Plan.Whole.SHARE) {
      return parent;
    }
    Node node = seen.get(original);
    boolean isNew = false;
    if (node == null) {
      Object value = replaced(original, plan);
      node = value == original ? null : seen.get(value);
      isNew = node == null;
      if (node == null) {
        node = open(slot, parent, original, value, plan);
      }
      if (node != STREAMED && (value != original || node.has(Trait.DISGUISED))) {
        disguised.add(original);
      }
      seen.put(original, node);
    }
    if (node == STREAMED) {
      stream(slot, original);
    } else if (!isNew) {
      link(slot, node);
    } else if (node.shape != null) {
      markMutable(node.value == original ? null : parent);
      return node;
    }
    markMutable(node.state == State.SHARED && node.value == original ? null : parent);
    return parent;
  }

  /** Calls {@code writeReplace} until that gives an object of the same class, as a stream does. */
  private @Nullable Object replaced(Object original, Plan ofOriginal) throws Throwable {
    Object value = original;
    Plan plan = ofOriginal;
    while (plan instanceof Plan.Substituting hooks && hooks.writeReplace() != null) {
      Object replacement = (Object) hooks.writeReplace().invokeExact(value);
      if (replacement == null || replacement.getClass() == value.getClass()) {
        return replacement;
      }
      value = replacement;
      plan = Plans.of(value, classes);
    }
    return value;
  }

  /** Starts on an object that has not been met, or on what replaces it. */
  @SuppressWarnings("ReferenceEquality")
  private Node open(
      int slot, @Nullable Node parent, Object original, @Nullable Object value, Plan ofOriginal)
      throws Throwable {
    Plan plan = value == original ? ofOriginal : Plans.of(value, classes);
    Node node = new Node(value, slot, parent);
    if (value == null || plan == Plan.Whole.SHARE) {
      script.set(slot, value);
      node.state = State.SHARED;
      return node;
    } else if (plan == Plan.Whole.CLONE) {
      script.set(slot, JdkValues.cloneOf(value));
      script.step(Recipe.CLONE, slot, 0, 0);
    } else if (!start(node, value, plan)) {
      return STREAMED;
    }
    if (value != original) {
      seen.put(value, node);
    }
    return node;
  }

  /** Gives an object's parts their slots, or returns false if it has to be serialized. */
  private boolean start(Node node, Object value, Plan plan) throws Throwable {
    if (plan instanceof Plan.Streamed streamed) {
      log.note(value, streamed.reason());
      return false;
    }
    Shape shape = plan instanceof Plan.Substituting hooks ? hooks.shape() : (Shape) plan;
    boolean isExposed = !exposed.isEmpty() && exposed.contains(value);
    boolean isArray = shape instanceof ArrayShape;
    @Nullable Object[] parts =
        isExposed && !isArray && shape.has(Trait.GROWS) ? null : shape.split(value, probe);
    if (parts == null) {
      return start(node, value, shape.otherwise(value));
    }
    node.shape = shape;
    node.readResolve = plan instanceof Plan.Substituting hooks ? hooks.readResolve() : null;
    node.state = State.STARTED;
    node.from = script.add(parts);
    node.count = parts.length;
    node.storesEachPart = isExposed && isArray;
    script.set(node.slot, shape);
    if (node.storesEachPart || shape.has(Trait.CONSTRUCTS_FIRST)) {
      allocate(node);
    }
    return true;
  }

  private void link(int slot, Node target) throws Unfaithful {
    script.set(slot, target.state == State.SHARED ? target.value : null);
    if (target.state == State.STARTED) {
      if (!(target.shape instanceof Shape.Fillable)) {
        String name = requireNonNull(target.value).getClass().getName();
        throw new Unfaithful("a " + name + " is reached from what it is made of", false);
      } else if (target.has(Trait.GROWS)) {
        newlyExposed.add(requireNonNull(target.value));
      }
      allocate(target);
    }
    if (target.state != State.SHARED) {
      script.step(Recipe.LINK, slot, target.slot, 0);
    }
  }

  private void allocate(Node node) {
    script.step(Recipe.ALLOCATE, node.slot, 0, node.count);
    node.state = State.EMPTY;
  }

  private void finish(Node node) throws Throwable {
    Shape shape = requireNonNull(node.shape);
    Object value = requireNonNull(node.value);
    if (!node.hasMutablePart && node.readResolve == null && shape.isImmutable(value)) {
      node.state = State.SHARED;
      script.set(node.slot, value);
      script.dropFrom(node.from);
      return;
    }
    if (!node.storesEachPart) {
      int action = node.state == State.EMPTY ? Recipe.FILL : Recipe.BUILD;
      script.step(action, node.slot, node.from, node.count);
      script.numbers(shape.numbers(value));
    }
    node.state = State.COPIED;
    if (shape instanceof HookedShape hooked) {
      capture = capture != null ? capture : new Capture(script, probe, this::walk);
      for (Level level : hooked.levels) {
        capture.write(level, value, node.slot);
      }
    }
    if (node.readResolve != null) {
      script.step(Recipe.RESOLVE, node.slot, script.addOne(node.readResolve), 0);
    }
    markMutable(node.parent);
  }

  private static void markMutable(@Nullable Node node) {
    if (node != null) {
      node.hasMutablePart = true;
    }
  }

  private void stream(int slot, Object value) throws IOException {
    if (slot != 0) {
      stream = stream != null ? stream : new SideStream(classes, this);
      stream.writePart(value);
      script.set(slot, null);
      script.step(Recipe.DESERIALIZE, slot, 0, 0);
    }
  }

  @Override
  public int slotOf(Object value) throws Unfaithful {
    if (Plans.of(value, classes) == Plan.Whole.SHARE) {
      return script.addOne(value);
    }
    Node node = seen.putIfAbsent(value, STREAMED);
    if (node == null || node == STREAMED) {
      return NONE;
    }
    int slot = script.addOne(null);
    link(slot, node);
    return slot;
  }

  private @Nullable Object result(Object root) throws IOException {
    if (!newlyExposed.isEmpty()) {
      throw new Unfaithful("a hook makes a container that is reached from its contents", false);
    }
    return seen.get(root) == STREAMED
        ? null
        : script.finish(capture != null, stream == null ? null : stream.finish(disguised));
  }

  private enum State {
    /** Its parts are being visited. */
    STARTED,
    /** The same, and the recipe has already allocated it. */
    EMPTY,
    COPIED,
    SHARED
  }

  /** An object met on the walk. The chain of parents is the walk's stack. */
  private static final class Node {
    /** Null if that is what replaces the object. */
    final @Nullable Object value;

    final int slot;
    final @Nullable Node parent;
    State state = State.COPIED;
    @Nullable Shape shape;
    @Nullable MethodHandle readResolve;
    int from;
    int count;
    int visited;
    boolean hasMutablePart;
    boolean storesEachPart;

    Node(@Nullable Object value, int slot, @Nullable Node parent) {
      this.value = value;
      this.slot = slot;
      this.parent = parent;
    }

    boolean has(Trait trait) {
      return shape != null && shape.has(trait);
    }
  }
}
