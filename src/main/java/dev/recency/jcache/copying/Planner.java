package dev.recency.jcache.copying;

import dev.recency.jcache.copying.Level.Access;
import dev.recency.jcache.copying.Shape.Trait;
import java.io.Externalizable;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes the plan for any class by following the serialization specification. */
final class Planner {
  private Planner() {}

  static Plan planFor(Class<?> type) {
    try {
      require(Serializable.class.isAssignableFrom(type), "it is not Serializable");
      require(!type.isHidden() && !Proxy.isProxyClass(type), "it is a lambda or a proxy");
      require(type != ObjectStreamClass.class, "it describes a class");
      MethodHandle writeReplace = SerialMembers.writeReplace(type);
      MethodHandle readResolve = SerialMembers.readResolve(type);
      if (writeReplace == null) {
        Shape shape = shapeOf(type);
        return readResolve == null ? shape : new Plan.Substituting(null, shape, readResolve);
      }
      return new Plan.Substituting(writeReplace, shapeIfAny(type), readResolve);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError obstacle) {
      return streamed(obstacle);
    }
  }

  /** A class that is always replaced needs no shape of its own. */
  private static Shape shapeIfAny(Class<?> type) {
    try {
      return shapeOf(type);
    } catch (ReflectiveOperationException | RuntimeException obstacle) {
      return new Shape.Opaque(streamed(obstacle));
    }
  }

  private static Shape shapeOf(Class<?> type) throws ReflectiveOperationException {
    if (type.isRecord()) {
      return recordShape(type);
    } else if (Externalizable.class.isAssignableFrom(type)) {
      Level only = new Level(type, Access.NONE, List.of());
      return new HookedShape(List.of(only), SerialMembers.externalConstructor(type), null);
    }
    Bases.Base base = Bases.of(type);
    List<Level> levels = new ArrayList<>();
    for (Class<?> declarer : serializableClasses(type)) {
      Access access = Insides.isOpen(declarer) ? Access.OPEN : Access.CLOSED;
      boolean isBase = base != null && base.type() == declarer;
      Level level = new Level(declarer, isBase ? Access.CONSTRUCTED : access, levels);
      require(
          level.access != Access.CLOSED || !level.hasFields() || level.readsItself(),
          "the fields of " + declarer.getName() + " are closed");
      levels.add(level);
    }
    Constructor<?> constructor =
        base == null
            ? SerialMembers.constructor(type)
            : SerialMembers.constructor(type, base.constructor());
    return base == null && levels.stream().allMatch(Planner::isPlain)
        ? plainShape(levels, constructor)
        : new HookedShape(levels, constructor, base);
  }

  private static boolean isPlain(Level level) {
    return !level.writesItself() && !level.readsItself() && level.layout.isBound();
  }

  private static Shape plainShape(List<Level> levels, Constructor<?> constructor)
      throws ReflectiveOperationException {
    List<Class<?>> classes = new ArrayList<>();
    levels.forEach(level -> classes.add(level.type));
    var layout = new FieldLayout(classes, true);
    return classes.get(0).getSuperclass() == Object.class
        ? new ObjectShape(layout, constructor)
        : new ObjectShape(layout, constructor, Trait.CONSTRUCTS_FIRST);
  }

  private static Shape recordShape(Class<?> type) throws ReflectiveOperationException {
    require(Insides.isOpen(type), "its package is closed");
    var layout = new FieldLayout(List.of(type), true);
    List<RecordComponent> components = Arrays.asList(type.getRecordComponents());
    Constructor<?> canonical =
        type.getDeclaredConstructor(
            components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new));
    canonical.setAccessible(true);
    List<String> names = components.stream().map(RecordComponent::getName).toList();
    return new RecordShape(
        layout, layout.calling(MethodHandles.lookup().unreflectConstructor(canonical), names));
  }

  /** Returns the class and its serializable superclasses, the topmost first. */
  private static List<Class<?>> serializableClasses(Class<?> type) {
    List<Class<?>> classes = new ArrayList<>();
    for (Class<?> each = type;
        each != null && Serializable.class.isAssignableFrom(each);
        each = each.getSuperclass()) {
      classes.add(0, each);
    }
    return classes;
  }

  private static Plan.Streamed streamed(Throwable obstacle) {
    boolean isOurs = obstacle.getClass() == ReflectiveOperationException.class;
    return new Plan.Streamed(isOurs ? String.valueOf(obstacle.getMessage()) : obstacle.toString());
  }

  private static void require(boolean condition, String otherwise)
      throws ReflectiveOperationException {
    if (!condition) {
      throw new ReflectiveOperationException(otherwise);
    }
  }
}
