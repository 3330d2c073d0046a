package dev.recency.jcache.provider;

import dev.recency.core.time.Lifetimes;
import dev.recency.jcache.LruConfiguration;
import dev.recency.jcache.settings.FixedExpiry;
import java.util.concurrent.TimeUnit;
import javax.cache.configuration.Factory;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/**
 * Shows fixed lifetimes as the standard {@link ExpiryPolicy} that comes nearest. None can say that
 * reads extend an entry's life only up to its lifetime after a write.
 *
 * @param beside a policy that applies as well, where it is the earlier
 */
record ShownExpiry(FixedExpiry fixed, @Nullable Factory<ExpiryPolicy> beside)
    implements Factory<ExpiryPolicy> {

  /** Returns the factory for the expiry that a configuration puts in force. */
  static Factory<ExpiryPolicy> of(LruConfiguration<?, ?> configuration) {
    long write = nanos(configuration.getExpireAfterWrite());
    long access = nanos(configuration.getExpireAfterAccess());
    Factory<ExpiryPolicy> policy = configuration.getExpiryPolicyFactory();
    if (configuration.getExpireAfterWrite() == null
        && configuration.getExpireAfterAccess() == null) {
      return policy;
    }
    Duration first = duration(Math.min(write, access));
    return new ShownExpiry(
        new FixedExpiry(first, first, access < write ? first : null),
        ConfigurationField.keepsPolicy(configuration) ? policy : null);
  }

  @Override
  public ExpiryPolicy create() {
    return beside == null ? fixed : new Earlier(beside.create(), fixed);
  }

  private static long nanos(java.time.@Nullable Duration lifetime) {
    return lifetime == null ? Lifetimes.FOREVER : Lifetimes.nanos(lifetime, "lifetime");
  }

  /** JSR-107 has no unit below the millisecond, and takes zero for "at once". */
  private static Duration duration(long nanos) {
    return nanos == Lifetimes.FOREVER
        ? Duration.ETERNAL
        : new Duration(TimeUnit.MILLISECONDS, -Math.floorDiv(-nanos, 1_000_000));
  }

  /** As {@link EarlierLifetimes} has it. */
  private record Earlier(ExpiryPolicy policy, FixedExpiry fixed) implements ExpiryPolicy {
    @Override
    public Duration getExpiryForCreation() {
      Duration asked = policy.getExpiryForCreation();
      return asked == null ? fixed.creation() : earlier(asked, fixed.creation());
    }

    @Override
    public @Nullable Duration getExpiryForUpdate() {
      Duration asked = policy.getExpiryForUpdate();
      return asked == null ? null : earlier(asked, fixed.creation());
    }

    @Override
    public @Nullable Duration getExpiryForAccess() {
      Duration asked = policy.getExpiryForAccess();
      return asked == null ? null : earlier(asked, fixed.creation());
    }

    private static Duration earlier(Duration one, Duration other) {
      return one.getAdjustedTime(0) <= other.getAdjustedTime(0) ? one : other;
    }
  }
}
