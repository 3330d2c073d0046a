package dev.recency.jcache.settings;

import java.io.Serializable;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** An expiry policy of three constants. Null leaves an entry's deadline as it is. */
public record FixedExpiry(Duration creation, @Nullable Duration update, @Nullable Duration access)
    implements ExpiryPolicy, Serializable {
  public static final FixedExpiry ETERNAL = new FixedExpiry(Duration.ETERNAL, null, null);

  /** Returns whether no entry ever expires. */
  public boolean isEternal() {
    return creation.isEternal()
        && (update == null || update.isEternal())
        && (access == null || access.isEternal());
  }

  @Override
  public Duration getExpiryForCreation() {
    return creation;
  }

  @Override
  public @Nullable Duration getExpiryForUpdate() {
    return update;
  }

  @Override
  public @Nullable Duration getExpiryForAccess() {
    return access;
  }
}
