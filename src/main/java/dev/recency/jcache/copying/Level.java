package dev.recency.jcache.copying;

import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.invoke.MethodHandle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one class in the hierarchy of a {@link HookedShape} writes and reads. Thread-safe. */
final class Level {
  /** How the level's fields get into a copy. */
  enum Access {
    /** They can be read and set. */
    OPEN,
    /** They cannot, but a {@link Probe} shows the primitive ones, and a hook may set them. */
    CLOSED,
    /** They cannot, but the constructor from {@link Bases} has set them. */
    CONSTRUCTED,
    /** The class is {@link Externalizable}, so that only its hooks count. */
    NONE
  }

  final Class<?> type;
  final Access access;
  final FieldLayout layout;

  /** The levels of the superclasses, the topmost first. */
  final List<Level> above;

  private final @Nullable MethodHandle writeObject;
  private final @Nullable MethodHandle readObject;
  private final MethodHandle filler;

  /** What a hook has done that only a real stream can follow, if anything. */
  private volatile @Nullable String obstacle;

  Level(Class<?> type, Access access, List<Level> above) throws ReflectiveOperationException {
    this.type = type;
    this.access = access;
    this.above = List.copyOf(above);
    this.layout = new FieldLayout(List.of(type), access == Access.OPEN);
    this.filler = layout.filler();
    this.writeObject = SerialMembers.writeObject(type);
    this.readObject = SerialMembers.readObject(type);
  }

  boolean writesItself() {
    return writeObject != null || access == Access.NONE;
  }

  boolean readsItself() {
    return readObject != null || access == Access.NONE;
  }

  /** Returns whether the level's fields travel in a recipe. */
  boolean hasFields() {
    return access != Access.CONSTRUCTED && !layout.isEmpty();
  }

  void write(Object value, ObjectOutputStream out) throws Throwable {
    if (access == Access.NONE) {
      ((Externalizable) value).writeExternal(out);
    } else if (writeObject != null) {
      writeObject.invokeExact(value, out);
    } else {
      out.defaultWriteObject();
    }
  }

  void read(Object copy, ObjectInputStream in) throws Throwable {
    if (access == Access.NONE) {
      ((Externalizable) copy).readExternal(in);
    } else if (readObject != null) {
      readObject.invokeExact(copy, in);
    } else {
      in.defaultReadObject();
    }
  }

  void setFields(Object copy, @Nullable Object[] slots, int from, int[] numbers, int at)
      throws Throwable {
    filler.invokeExact(copy, slots, from, numbers, at);
  }

  @Nullable String obstacle() {
    return obstacle;
  }

  /** Leaves this class to a real stream from now on, and returns the exception that says so. */
  IOException refuse(String why) {
    String reason = type.getName() + " " + why;
    obstacle = reason;
    return new Unfaithful(reason, true);
  }
}
