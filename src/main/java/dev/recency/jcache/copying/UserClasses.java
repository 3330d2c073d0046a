package dev.recency.jcache.copying;

import static java.lang.invoke.MethodType.methodType;

import dev.recency.jcache.copying.Shape.Trait;
import java.io.Externalizable;
import java.io.Serializable;
import java.lang.System.Logger.Level;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes the plan for a class from outside the JDK, following the serialization specification. */
final class UserClasses {
  private static final System.Logger LOG = System.getLogger(UserClasses.class.getName());

  private UserClasses() {}

  static Plan planFor(Class<?> type) {
    try {
      return shapeOf(type);
    } catch (ReflectiveOperationException | RuntimeException | LinkageError obstacle) {
      LOG.log(
          Level.DEBUG,
          () -> "Copying " + type.getName() + " by serialization: " + obstacle.getMessage());
      return Plan.Whole.SERIALIZE;
    }
  }

  private static Shape shapeOf(Class<?> type) throws ReflectiveOperationException {
    require(Serializable.class.isAssignableFrom(type), "it is not Serializable");
    require(!Externalizable.class.isAssignableFrom(type), "it is Externalizable");
    require(!type.isHidden() && !Proxy.isProxyClass(type), "it is a lambda or a proxy");
    MethodHandle writeReplace = SerialMembers.writeReplace(type);
    if (writeReplace != null) {
      Module ours = UserClasses.class.getModule();
      require(type.getModule().isOpen(type.getPackageName(), ours), "its package is closed");
      return new Replaced(writeReplace.asType(methodType(Object.class, Object.class)));
    }
    return type.isRecord() ? recordShape(type) : classShape(type);
  }

  private static Shape recordShape(Class<?> type) throws ReflectiveOperationException {
    var layout = new FieldLayout(List.of(type));
    List<Field> components = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      components.add(type.getDeclaredField(component.getName()));
    }
    Constructor<?> canonical =
        type.getDeclaredConstructor(
            components.stream().map(Field::getType).toArray(Class<?>[]::new));
    canonical.setAccessible(true);
    MethodHandle maker =
        layout.calling(MethodHandles.lookup().unreflectConstructor(canonical), components);
    MethodHandle readResolve = SerialMembers.readResolve(type);
    return readResolve == null
        ? new ConstructedShape(layout, maker, Trait.INSPECTS_PARTS, Trait.UNMODIFIABLE)
        : new ConstructedShape(
            layout, resolving(maker, readResolve), Trait.INSPECTS_PARTS, Trait.RESOLVES_ITSELF);
  }

  private static Shape classShape(Class<?> type) throws ReflectiveOperationException {
    List<Class<?>> levels = serializableLevels(type);
    var layout = new FieldLayout(levels);
    List<Trait> traits = new ArrayList<>();
    List<MethodHandle> fillers = new ArrayList<>();
    for (Class<?> level : levels) {
      MethodHandle filler = layout.setting(level);
      MethodHandle readObject = SerialMembers.readObject(level);
      if (readObject != null) {
        traits.add(Trait.READS_ITSELF);
        filler = ReadHook.around(filler, readObject);
      }
      fillers.add(filler);
    }
    var plain =
        new ObjectShape(layout, SerialMembers.constructor(type), FieldLayout.inTurn(fillers));
    MethodHandle maker = plain.maker();
    MethodHandle readResolve = SerialMembers.readResolve(type);
    if (readResolve != null) {
      traits.add(Trait.RESOLVES_ITSELF);
      maker = resolving(maker, readResolve);
    }
    if (traits.isEmpty()) {
      return plain;
    }
    traits.add(Trait.INSPECTS_PARTS);
    return new ConstructedShape(layout, maker, traits.toArray(Trait[]::new));
  }

  /** Returns the class and its serializable superclasses, the topmost first. */
  private static List<Class<?>> serializableLevels(Class<?> type)
      throws ReflectiveOperationException {
    List<Class<?>> levels = new ArrayList<>();
    for (Class<?> level = type;
        level != null && Serializable.class.isAssignableFrom(level);
        level = level.getSuperclass()) {
      require(SerialMembers.writeObject(level) == null, "it has a writeObject method");
      require(
          Arrays.stream(level.getDeclaredFields())
              .noneMatch(field -> field.getName().equals("serialPersistentFields")),
          "it has serialPersistentFields");
      levels.add(0, level);
    }
    return levels;
  }

  private static MethodHandle resolving(MethodHandle maker, MethodHandle readResolve) {
    return MethodHandles.filterReturnValue(
        maker, readResolve.asType(methodType(Object.class, Object.class)));
  }

  private static void require(boolean condition, String otherwise)
      throws ReflectiveOperationException {
    if (!condition) {
      throw new ReflectiveOperationException(otherwise);
    }
  }

  /** A class with {@code writeReplace}: the copy of its one part, the replacement, is its copy. */
  private static final class Replaced extends Shape {
    private final MethodHandle writeReplace;

    Replaced(MethodHandle writeReplace) {
      super(0, Trait.DISGUISED);
      this.writeReplace = writeReplace;
    }

    @Override
    @Nullable Object @Nullable [] split(Object value, Probe probe) throws Throwable {
      Object replacement = (Object) writeReplace.invokeExact(value);
      // A replacement of the same class is not replaced again, which a part could not express.
      boolean isLast = replacement != null && replacement.getClass() == value.getClass();
      // A view of this object would show the Probe a second replacement, and pass for a view of it.
      boolean isViewable = replacement instanceof Collection || replacement instanceof Map;
      return isLast || isViewable ? null : new Object[] {replacement};
    }

    @Override
    @Nullable Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at) {
      return slots[from];
    }
  }
}
