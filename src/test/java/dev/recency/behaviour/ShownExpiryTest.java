package dev.recency.behaviour;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.jcache.LruConfiguration;
import java.time.Duration;
import javax.cache.configuration.CompleteConfiguration;
import javax.cache.expiry.ExpiryPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The standard configuration shows the lifetimes that are in force. */
class ShownExpiryTest extends Scenario {
  @ParameterizedTest
  @CsvSource({
    "PT10S, , 10000, ",
    ", PT30S, 30000, 30000",
    "PT10S, PT30S, 10000, ",
    "PT30S, PT10S, 10000, 10000",
    "PT0.0001S, , 1, "
  })
  @SuppressWarnings("unchecked")
  void asAnExpiryPolicy(Duration write, Duration access, long afterWrite, Long afterRead) {
    LruConfiguration<String, String> settings = plain();
    if (write != null) {
      settings.setExpireAfterWrite(write);
    }
    if (access != null) {
      settings.setExpireAfterAccess(access);
    }

    CompleteConfiguration<String, String> shown =
        caches.create(settings).getConfiguration(CompleteConfiguration.class);
    ExpiryPolicy policy = shown.getExpiryPolicyFactory().create();

    assertThat(millis(policy.getExpiryForCreation())).isEqualTo(afterWrite);
    assertThat(millis(policy.getExpiryForUpdate())).isEqualTo(afterWrite);
    assertThat(millis(policy.getExpiryForAccess())).isEqualTo(afterRead);
    assertThat(caches.create(shown).getConfiguration(CompleteConfiguration.class)).isEqualTo(shown);
  }

  private static Long millis(javax.cache.expiry.Duration duration) {
    return duration == null ? null : duration.getAdjustedTime(0);
  }
}
