package dev.recency.behaviour;

import static dev.recency.behaviour.Answers.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.behaviour.Threads.Gate;
import dev.recency.jcache.LruJCache;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A read renews its entry although it overlaps a write that keeps the deadline: in either order,
 * the renewal would count. Either call may wait for the other.
 */
class RenewalTest extends Scenario {
  enum Read {
    GET,
    GET_ALL,
    INVOKE,
    ITERATOR;

    String from(LruJCache<String, String> cache) {
      return switch (this) {
        case GET -> cache.get("a");
        case GET_ALL -> cache.getAll(Set.of("a")).get("a");
        case INVOKE -> cache.invoke("a", (entry, arguments) -> entry.getValue());
        case ITERATOR -> cache.iterator().next().getValue();
      };
    }
  }

  private final Answers policy = new Answers();

  static List<Arguments> pairs() {
    List<Arguments> pairs = new ArrayList<>();
    for (Read read : Read.values()) {
      for (Write write : Write.values()) {
        if (write.name().matches("UPDATE(?!.*LIFETIME).*|.*REPLACING")) {
          pairs.add(Arguments.of(read, write));
        }
      }
    }
    return pairs;
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void aWriteInTheMiddleOfAReadKeepsTheRenewal(Read read, Write write) {
    for (boolean isWeighed : List.of(false, true)) {
      var cache = aged(isWeighed);
      Gate gate = threads.gate();
      policy.access = () -> after(gate, HOUR);
      overlap(gate, () -> read.from(cache), () -> write.apply(cache, "a", "newer"));
      assertRenewed(cache);
    }
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void aReadInTheMiddleOfAWriteRenews(Read read, Write write) {
    for (boolean isWeighed : List.of(false, true)) {
      var cache = aged(isWeighed);
      Gate gate = threads.gate();
      policy.access = () -> HOUR;
      policy.update = () -> after(gate, null);
      overlap(gate, () -> write.apply(cache, "a", "newer"), () -> read.from(cache));
      assertRenewed(cache);
    }
  }

  private LruJCache<String, String> aged(boolean isWeighed) {
    var settings = readThrough().setExpiryPolicyFactory(() -> policy).setExecutor(Runnable::run);
    if (isWeighed) {
      settings.setMaxWeight(100).setWeigher((key, value) -> value.length());
    }
    var cache = holding(settings, "a");
    backend.rows.put("a", "newer");
    clock.advance(Duration.ofMinutes(50));
    return cache;
  }

  private void overlap(Gate gate, Runnable stopped, Runnable meanwhile) {
    var first = threads.run(stopped);
    gate.awaitArrival();
    var second = Stillness.reached(threads.run(meanwhile));
    gate.open();
    first.result();
    second.result();
  }

  private void assertRenewed(LruJCache<String, String> cache) {
    clock.advance(HOUR.minusNanos(1));
    assertThat(cache.keys()).as("just under an hour after the read").containsExactly("a");
    assertThat(cache.peek("a")).isEqualTo("newer");
    clock.advance(Duration.ofNanos(1));
    assertThat(cache.peek("a")).as("an hour after the read").isNull();
  }

  private static Duration after(Gate gate, Duration answer) {
    gate.pass();
    return answer;
  }
}
