package dev.recency.behaviour;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.time.Duration;
import java.util.function.Supplier;
import javax.cache.expiry.ExpiryPolicy;

/** An expiry policy whose answers a test can change. A null answer keeps the deadline. */
final class Answers implements ExpiryPolicy {
  static final Duration HOUR = Duration.ofHours(1);

  volatile Supplier<Duration> creation = () -> HOUR;
  volatile Supplier<Duration> access = () -> null;
  volatile Supplier<Duration> update = () -> null;

  @Override
  public javax.cache.expiry.Duration getExpiryForCreation() {
    return convert(creation.get());
  }

  @Override
  public javax.cache.expiry.Duration getExpiryForAccess() {
    return convert(access.get());
  }

  @Override
  public javax.cache.expiry.Duration getExpiryForUpdate() {
    return convert(update.get());
  }

  private static javax.cache.expiry.Duration convert(Duration time) {
    return time == null ? null : new javax.cache.expiry.Duration(MILLISECONDS, time.toMillis());
  }
}
