package dev.recency.jcache.copying;

import java.io.InvalidObjectException;
import java.io.NotSerializableException;
import java.io.ObjectInputFilter;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import javax.cache.CacheException;
import org.jspecify.annotations.Nullable;

/**
 * Store by value. A frozen form is the value itself if nothing can change it, a private clone of a
 * {@code byte[]}, a {@link Recipe}, or as a last resort a {@link Serialized} stream.
 *
 * <p>Recipes and streams are thawed once on trial. So a value that cannot be read back fails its
 * write, and not every later read, and real serialization has the last word on what is an error.
 */
final class ByValue implements Copier {
  private final String cacheName;
  private final String remedy;
  private final ClassResolver classes;
  private final FallbackLog log;

  ByValue(String cacheName, String remedy, ClassLoader loader) {
    this.cacheName = cacheName;
    this.remedy = remedy;
    this.classes = new ClassResolver(loader);
    this.log = new FallbackLog(cacheName);
  }

  @Override
  public Object freeze(Object value) {
    return freeze(value, "value");
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  public <T> T thaw(Object frozen) {
    try {
      return (T) Objects.requireNonNull(read(frozen), "readResolve gave null");
    } catch (Throwable failure) {
      throw refusal("copy a stored value", failure);
    }
  }

  @Override
  public <T> T copy(T key) {
    return Plans.isCommonImmutable(key) ? key : thaw(freeze(key, "key"));
  }

  private Object freeze(Object value, String role) {
    if (value instanceof byte[] bytes) {
      return bytes.clone();
    }
    if (Plans.of(value, classes) == Plan.Whole.SHARE) {
      return value;
    }
    try {
      Object frozen = recipeFor(value);
      if (frozen != null) {
        return frozen;
      }
      Serialized stream = Serialized.of(value, classes);
      if (stream.read() == null) {
        throw new InvalidObjectException("its writeReplace or readResolve method gives null");
      }
      return stream;
    } catch (Throwable failure) {
      throw refusal("copy the " + role + ", a " + value.getClass().getTypeName(), failure);
    }
  }

  /** Returns a frozen form that has passed its trial, or null if the whole must be serialized. */
  private @Nullable Object recipeFor(Object value) {
    if (isFiltered()) {
      log.note(value, "the JVM has a serial filter");
      return null;
    }
    while (true) {
      try {
        Object frozen = Recorder.record(value, classes, log);
        return frozen == null || read(frozen) == null ? null : frozen;
      } catch (Unfaithful obstacle) {
        if (!obstacle.isLearned) {
          log.note(value, String.valueOf(obstacle.getMessage()));
          return null;
        }
      } catch (OutOfMemoryError fatal) {
        throw fatal;
      } catch (Throwable failure) {
        log.note(value, "its recipe failed with " + failure);
        return null;
      }
    }
  }

  private static @Nullable Object read(Object frozen) throws Throwable {
    Object copy;
    if (frozen instanceof Recipe recipe) {
      copy = recipe.run();
    } else if (frozen instanceof byte[] bytes) {
      copy = bytes.clone();
    } else {
      return frozen instanceof Serialized stream ? stream.read() : frozen;
    }
    // As at the end of a constructor or a stream: no thread may see a final field unset.
    VarHandle.storeStoreFence();
    return copy;
  }

  /** A serial filter's limits are on the stream, so only a real stream can honour them. */
  private static boolean isFiltered() {
    return ObjectInputFilter.Config.getSerialFilter() != null
        || ObjectInputFilter.Config.getSerialFilterFactory().getClass().getClassLoader() != null;
  }

  private CacheException refusal(String action, Throwable failure) {
    rethrowIfFatal(failure);
    String reason;
    if (failure instanceof NotSerializableException) {
      reason = failure.getMessage() + " is not serializable. Make it Serializable";
    } else if (failure instanceof StackOverflowError) {
      reason = "it is nested too deeply for Java serialization. Flatten it";
    } else {
      reason = "Java serialization failed with " + failure + ". Fix that cause";
    }
    return new CacheException(
        "Cache '%s' cannot %s: %s, or add this line to the settings: %s"
            .formatted(cacheName, action, reason, remedy),
        failure);
  }

  private static void rethrowIfFatal(Throwable failure) {
    boolean dueToValue = failure instanceof StackOverflowError || failure instanceof LinkageError;
    if (failure instanceof Error error && !dueToValue) {
      throw error;
    }
  }
}
