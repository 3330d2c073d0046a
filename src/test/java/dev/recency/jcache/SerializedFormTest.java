package dev.recency.jcache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.Eviction;
import dev.recency.jcache.LruConfiguration.EvictionEvent;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.time.Duration;
import java.util.Base64;
import org.junit.jupiter.api.Test;

/**
 * Configurations are stored and sent between JVMs, so what one release wrote the next must read.
 */
class SerializedFormTest {
  /**
   * Written by the released classes, and never to be made again. Beside Recency's own settings it
   * holds the two classes that settings files put into a configuration: a policy and a factory.
   */
  private static final String RELEASED =
      """
      rO0ABXNyACNkZXYucmVjZW5jeS5qY2FjaGUuTHJ1Q29uZmlndXJhdGlvbgAAAAAAAAABAwAKWgALa2VlcHNQb2xp
      Y3lMAAhjYXBhY2l0eXQAEExqYXZhL2xhbmcvTG9uZztMAA1ldmljdGlvbkV2ZW50dAAzTGRldi9yZWNlbmN5L2pj
      YWNoZS9McnVDb25maWd1cmF0aW9uJEV2aWN0aW9uRXZlbnQ7TAARZXhwaXJlQWZ0ZXJBY2Nlc3N0ABRMamF2YS90
      aW1lL0R1cmF0aW9uO0wAEGV4cGlyZUFmdGVyV3JpdGVxAH4AA0wADGhpdFJhdGVDdXJ2ZXQAE0xqYXZhL2xhbmcv
      Qm9vbGVhbjtMAAxtYXhTdGFsZW5lc3NxAH4AA0wACW1heFdlaWdodHEAfgABTAAMcmVmcmVzaEFmdGVycQB+AANM
      AAZzaGFyZWRxAH4ABHhyAC5qYXZheC5jYWNoZS5jb25maWd1cmF0aW9uLk11dGFibGVDb25maWd1cmF0aW9uAAAA
      Lt7I2vUCAAtaABNpc01hbmFnZW1lbnRFbmFibGVkWgANaXNSZWFkVGhyb3VnaFoAE2lzU3RhdGlzdGljc0VuYWJs
      ZWRaAA5pc1N0b3JlQnlWYWx1ZVoADmlzV3JpdGVUaHJvdWdoTAASY2FjaGVMb2FkZXJGYWN0b3J5dAAjTGphdmF4
      L2NhY2hlL2NvbmZpZ3VyYXRpb24vRmFjdG9yeTtMABJjYWNoZVdyaXRlckZhY3RvcnlxAH4ABkwAE2V4cGlyeVBv
      bGljeUZhY3RvcnlxAH4ABkwAB2tleVR5cGV0ABFMamF2YS9sYW5nL0NsYXNzO0wAFmxpc3RlbmVyQ29uZmlndXJh
      dGlvbnN0ABNMamF2YS91dGlsL0hhc2hTZXQ7TAAJdmFsdWVUeXBlcQB+AAd4cAAAAAEAc3IALWRldi5yZWNlbmN5
      LmpjYWNoZS5zZXR0aW5ncy5DbGFzc2VzJEluc3RhbmNlcwAAAAAAAAAAAgACTAAFcGxhY2V0ABJMamF2YS9sYW5n
      L1N0cmluZztMAAR0eXBlcQB+AAd4cHQAEENhY2hlICdhJyAodGVzdCl2cgAQamF2YS5sYW5nLk9iamVjdAAAAAAA
      AAAAAAAAeHBwc3IAOWphdmF4LmNhY2hlLmNvbmZpZ3VyYXRpb24uRmFjdG9yeUJ1aWxkZXIkU2luZ2xldG9uRmFj
      dG9yeQAAAC7euBVCAgABTAAIaW5zdGFuY2V0ABJMamF2YS9sYW5nL09iamVjdDt4cHNyACdkZXYucmVjZW5jeS5q
      Y2FjaGUuc2V0dGluZ3MuRml4ZWRFeHBpcnkAAAAAAAAAAAIAA0wABmFjY2Vzc3QAHUxqYXZheC9jYWNoZS9leHBp
      cnkvRHVyYXRpb247TAAIY3JlYXRpb25xAH4AFEwABnVwZGF0ZXEAfgAUeHBwc3IAG2phdmF4LmNhY2hlLmV4cGly
      eS5EdXJhdGlvbgAAAC7euBSCAgACSgAOZHVyYXRpb25BbW91bnRMAAh0aW1lVW5pdHQAH0xqYXZhL3V0aWwvY29u
      Y3VycmVudC9UaW1lVW5pdDt4cAAAAAAAAAABfnIAHWphdmEudXRpbC5jb25jdXJyZW50LlRpbWVVbml0AAAAAAAA
      AAASAAB4cgAOamF2YS5sYW5nLkVudW0AAAAAAAAAABIAAHhwdAAFSE9VUlNwcQB+AA9zcgARamF2YS51dGlsLkhh
      c2hTZXS6RIWVlri3NAMAAHhwdwwAAAAQP0AAAAAAAAB4cQB+AA8Ac3IADmphdmEubGFuZy5Mb25nO4vkkMyPI98C
      AAFKAAV2YWx1ZXhyABBqYXZhLmxhbmcuTnVtYmVyhqyVHQuU4IsCAAB4cAAAAAAAAAABfnIAMWRldi5yZWNlbmN5
      LmpjYWNoZS5McnVDb25maWd1cmF0aW9uJEV2aWN0aW9uRXZlbnQAAAAAAAAAABIAAHhxAH4AGnQABE5PTkVzcgAN
      amF2YS50aW1lLlNlcpVdhLobIkiyDAAAeHB3DQEAAAAAAAAABAAAAAB4c3EAfgAldw0BAAAAAAAAAAMAAAAAeHNy
      ABFqYXZhLmxhbmcuQm9vbGVhbs0gcoDVnPruAgABWgAFdmFsdWV4cAFzcQB+ACV3DQEAAAAAAAAABgAAAAB4c3EA
      fgAfAAAAAAAAAAJzcQB+ACV3DQEAAAAAAAAABQAAAAB4cQB+AClwcHBweA==
      """;

  @Test
  void aReleasedConfigurationIsReadWithEverySetting() throws IOException, ClassNotFoundException {
    LruConfiguration<?, ?> read;
    byte[] bytes = Base64.getMimeDecoder().decode(RELEASED);
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      read = (LruConfiguration<?, ?>) in.readObject();
    }

    assertThat(read.getCapacity()).isEqualTo(1);
    assertThat(read.getMaxWeight()).isEqualTo(2);
    assertThat(read.getExpireAfterWrite()).isEqualTo(Duration.ofSeconds(3));
    assertThat(read.getExpireAfterAccess()).isEqualTo(Duration.ofSeconds(4));
    assertThat(read.getRefreshAfter()).isEqualTo(Duration.ofSeconds(5));
    assertThat(read.getMaxStaleness()).isEqualTo(Duration.ofSeconds(6));
    assertThat(read.getEvictionEvent()).isEqualTo(EvictionEvent.NONE);
    assertThat(read.isHitRateCurve()).isTrue();
    assertThat(read.isShared()).isTrue();
    assertThat(read.getEviction()).isEqualTo(Eviction.LRU);
    assertThat(read.getExpiryPolicyFactory().create().getExpiryForCreation())
        .isEqualTo(javax.cache.expiry.Duration.ONE_HOUR);
    assertThat(read.getCacheLoaderFactory()).hasToString("java.lang.Object");
  }

  @Test
  void aConfigurationIsWrittenWithTheReleasedFields() {
    ObjectStreamClass form = ObjectStreamClass.lookup(LruConfiguration.class);

    assertThat(form.getSerialVersionUID()).isEqualTo(1);
    assertThat(form.getFields())
        .extracting(field -> field.getType().getSimpleName() + " " + field.getName())
        .contains(
            "Long capacity",
            "Long maxWeight",
            "Duration expireAfterWrite",
            "Duration expireAfterAccess",
            "Duration refreshAfter",
            "EvictionEvent evictionEvent",
            "Boolean hitRateCurve",
            "Boolean shared",
            "Duration maxStaleness",
            "boolean keepsPolicy");
  }
}
