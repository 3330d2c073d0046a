package dev.recency.jcache.copying;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A class that writes or reads itself. Its parts are only its constructor's arguments, usually
 * none. The rest is what its {@link Level}s write to a {@link Capture}, and read from a {@link
 * Replay}.
 */
final class HookedShape extends Shape {
  private static final Object[] NO_ARGUMENTS = {};

  final List<Level> levels;
  private final Constructor<?> constructor;
  private final Bases.@Nullable Base base;

  HookedShape(List<Level> levels, Constructor<?> constructor, Bases.@Nullable Base base) {
    super(0);
    this.levels = levels.stream().filter(HookedShape::hasWork).toList();
    this.constructor = constructor;
    this.base = base;
  }

  @Override
  @Nullable Object @Nullable [] split(Object value, Probe probe) throws IOException {
    for (Level level : levels) {
      if (level.obstacle() != null) {
        return null;
      }
    }
    return base == null ? NO_ARGUMENTS : base.arguments(value, probe);
  }

  @Override
  Plan otherwise(Object value) {
    return new Plan.Streamed(
        levels.stream().map(Level::obstacle).filter(Objects::nonNull).findFirst().orElseThrow());
  }

  @Override
  Object build(@Nullable Object[] slots, int from, int count, int[] numbers, int at)
      throws ReflectiveOperationException {
    return constructor.newInstance(
        count == 0 ? NO_ARGUMENTS : Arrays.copyOfRange(slots, from, from + count));
  }

  private static boolean hasWork(Level level) {
    return level.writesItself() || level.readsItself() || level.hasFields();
  }
}
