package dev.recency.behaviour;

import static dev.recency.behaviour.Backend.throwing;
import static dev.recency.behaviour.Write.process;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.recency.behaviour.Threads.Gate;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import javax.cache.CacheException;
import javax.cache.processor.EntryProcessorException;
import org.junit.jupiter.api.Test;

/** Entry processors: run once, atomic for their key, and free to use other keys. */
class ProcessorTest extends Scenario {
  @Test
  void racingProcessorsEachRunOnceAndLoseNoUpdate() {
    var cache = holding(plain().setCapacity(2));
    AtomicInteger runs = new AtomicInteger();
    threads.race(
        4,
        number -> {
          for (int step = 0; step < 1_000; step++) {
            process(
                cache,
                "count",
                entry -> {
                  runs.incrementAndGet();
                  entry.setValue(
                      "" + (entry.exists() ? Integer.parseInt(entry.getValue()) + 1 : 1));
                });
          }
        });
    assertThat(cache.get("count")).isEqualTo("4000");
    assertThat(runs).hasValue(4_000);
  }

  @Each.Change
  void aProcessorMayChangeOtherKeys(Write write) {
    var cache = readyFor(write, wired());
    process(
        cache,
        "own",
        entry -> {
          write.apply(cache, "a", "B");
          entry.setValue("done");
        });
    assertThat(listener.events).containsExactly(write.event(), "CREATED own=done");
  }

  @Each.Change
  void aProcessorThatWritesItsOwnKeyThroughTheCacheFailsAtOnceAndSaysWhy(Write write) {
    var cache = readyFor(write, wired().setExecutor(Runnable::run));
    assertThatThrownBy(() -> process(cache, "a", entry -> write.apply(cache, "a", "B")))
        .isInstanceOf(EntryProcessorException.class)
        .cause()
        .isInstanceOf(CacheException.class)
        .hasMessageContainingAll(cache.getName(), "'a'", "MutableEntry");
    assertThat(listener.events).isEmpty();
    assertThat(backend.calls).isEmpty();
  }

  @Test
  void aProcessorMayReadItsOwnKeyThroughTheCacheAndSeesItUnchanged() {
    var cache = holding(wired(), "a");
    process(
        cache,
        "a",
        entry -> {
          entry.setValue("B");
          assertThat(cache.get("a")).isEqualTo("A");
          assertThat(cache.entries()).hasToString("[a:A]");
        });
    assertThat(cache.get("a")).isEqualTo("B");
  }

  @Test
  void aProcessorCommitsEvenIfItsOwnWritesEvictOrClearItsEntry() {
    var cache = holding(wired().setCapacity(1), "a");
    for (Runnable displace : List.<Runnable>of(() -> cache.put("b", "B"), cache::clear)) {
      process(
          cache,
          "a",
          entry -> {
            displace.run();
            entry.setValue(entry.getValue() + "+");
          });
    }
    assertThat(cache.entries()).hasToString("[a:A++]");
    assertThat(backend.rows).containsEntry("a", "A++");
  }

  @Test
  void aProcessorThatThrowsChangesNothingAndOnlyItsExceptionsAreWrapped() {
    var cache = holding(wired(), "a");
    Function<Throwable, Throwable> thrownFor =
        failure ->
            catchThrowable(
                () ->
                    process(
                        cache,
                        "a",
                        entry -> {
                          entry.setValue("B");
                          throwing(failure).accept(entry);
                        }));
    var checked = new IOException();
    var error = new StackOverflowError();
    assertThat(thrownFor.apply(checked))
        .isInstanceOf(EntryProcessorException.class)
        .hasCause(checked);
    assertThat(thrownFor.apply(error)).isSameAs(error);
    assertThat(threads.call(() -> cache.getAndPut("a", "C")).result()).isEqualTo("A");
    assertThat(backend.calls).containsExactly("write a");
  }

  @Test
  void onlyTheNetEffectOfAProcessorShows() {
    var cache = holding(wired().setReadThrough(false), "a");
    process(
        cache,
        "a",
        entry -> {
          entry.remove();
          entry.setValue("B");
          entry.setValue("C");
        });
    process(
        cache,
        "b",
        entry -> {
          entry.setValue("B");
          entry.remove();
        });
    assertThat(listener.events).containsExactly("UPDATED a=A>C");
    assertThat(backend.calls).containsExactly("write a");
  }

  @Test
  void clearWaitsForAProcessorSoThatWhatItComputedDoesNotOutlastIt() {
    var cache = holding(plain(), "a");
    Gate gate = threads.gate();
    threads.run(
        () ->
            process(
                cache,
                "a",
                entry -> {
                  entry.setValue(entry.getValue() + "+");
                  gate.pass();
                }));
    gate.awaitArrival();
    var clearing = threads.run(cache::clear).waiting();
    gate.open();
    clearing.result();
    assertThat(cache.keys()).isEmpty();
  }
}
