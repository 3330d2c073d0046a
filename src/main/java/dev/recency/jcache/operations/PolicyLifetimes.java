package dev.recency.jcache.operations;

import dev.recency.core.time.Lifetimes;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.function.Function;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import javax.cache.expiry.EternalExpiryPolicy;
import javax.cache.expiry.ExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import javax.cache.expiry.TouchedExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * The lifetimes that an {@link ExpiryPolicy} gives. If it throws, a new entry does not expire and a
 * present one keeps its deadline.
 */
public final class PolicyLifetimes implements Lifetimes {
  /** Final classes with constant answers, which need to be asked only once. */
  private static final Set<Class<?>> CONSTANT =
      Set.of(
          CreatedExpiryPolicy.class,
          ModifiedExpiryPolicy.class,
          AccessedExpiryPolicy.class,
          TouchedExpiryPolicy.class);

  private final String label;
  private final ExpiryPolicy policy;
  private volatile boolean hasWarned;

  private PolicyLifetimes(String label, ExpiryPolicy policy) {
    this.label = label;
    this.policy = policy;
  }

  /** Returns the lifetimes of the cache that messages call {@code label}. */
  public static Lifetimes of(String label, ExpiryPolicy policy) {
    if (policy instanceof EternalExpiryPolicy) {
      return ETERNAL;
    }
    Lifetimes asked = new PolicyLifetimes(label, policy);
    return CONSTANT.contains(policy.getClass())
        ? new Fixed(asked.onCreation(), asked.onUpdate(), asked.onAccess(), FOREVER)
        : asked;
  }

  @Override
  public long onCreation() {
    return ask(ExpiryPolicy::getExpiryForCreation, FOREVER);
  }

  @Override
  public long onUpdate() {
    return ask(ExpiryPolicy::getExpiryForUpdate, UNCHANGED);
  }

  @Override
  public long onAccess() {
    return ask(ExpiryPolicy::getExpiryForAccess, UNCHANGED);
  }

  @Override
  public boolean slides() {
    return true;
  }

  private long ask(Function<ExpiryPolicy, @Nullable Duration> question, long fallback) {
    try {
      Duration answer = question.apply(policy);
      if (answer == null) {
        return fallback;
      }
      // TimeUnit saturates, where Duration.getAdjustedTime overflows.
      return answer.isEternal()
          ? FOREVER
          : answer.getTimeUnit().toNanos(answer.getDurationAmount());
    } catch (Throwable failure) {
      // Errors too: the writer may have stored this value already, so the cache must follow.
      Level level = hasWarned ? Level.DEBUG : Level.WARNING;
      hasWarned = true;
      System.getLogger("dev.recency")
          .log(
              level,
              label
                  + " has an ExpiryPolicy that failed. A new entry then does not expire, and a"
                  + " present one keeps its deadline. Further failures are logged at debug level.",
              failure);
      return fallback;
    }
  }
}
