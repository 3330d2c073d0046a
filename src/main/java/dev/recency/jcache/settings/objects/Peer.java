package dev.recency.jcache.settings.objects;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An object of another provider's, whose methods are called by name. */
record Peer(Object target) {
  /** Returns whether the object's class, or one above it, has this name. */
  boolean is(String typeName) {
    return types(target.getClass()).anyMatch(type -> type.getName().equals(typeName));
  }

  /** Calls the first method of this name that can be reached. An empty optional counts as null. */
  Optional<Peer> find(String name, Object... arguments) throws ReflectiveOperationException {
    Method method =
        types(target.getClass())
            .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
            .filter(it -> it.getName().equals(name) && it.getParameterCount() == arguments.length)
            .filter(Method::trySetAccessible)
            .findFirst()
            .orElseThrow(() -> new NoSuchMethodException(name + " cannot be reached"));
    Object result = method.invoke(target, arguments);
    if (result instanceof OptionalLong number) {
      return number.stream().mapToObj(Peer::new).findFirst();
    }
    return (result instanceof Optional<?> held ? held : Optional.ofNullable(result)).map(Peer::new);
  }

  Peer get(String name, Object... arguments) throws ReflectiveOperationException {
    return find(name, arguments).orElseThrow();
  }

  long number() {
    return ((Number) target).longValue();
  }

  boolean isTrue() {
    return target.equals(true);
  }

  List<Peer> elements() {
    return ((Collection<?>) target).stream().map(Peer::new).toList();
  }

  private static Stream<Class<?>> types(@Nullable Class<?> type) {
    return type == null
        ? Stream.empty()
        : Stream.of(
                Stream.<Class<?>>of(type),
                Arrays.stream(type.getInterfaces()).flatMap(Peer::types),
                types(type.getSuperclass()))
            .flatMap(stream -> stream);
  }
}
