package dev.recency.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.LruOperations;
import dev.recency.LruStats;
import dev.recency.core.Structure;
import dev.recency.model.Scenario.Op;
import dev.recency.model.Scenario.Step;
import dev.recency.model.Scenario.TestKey;
import dev.recency.testing.FakeClock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;

/** Takes one face and the model through a scenario, and compares them after every step. */
abstract class Run {
  final Scenario scenario;
  final Model model;
  final FakeClock clock = new FakeClock();
  final List<String> events = new ArrayList<>();

  private final Thread thread = Thread.currentThread();
  private final List<Runnable> reloads = new ArrayList<>();
  private final List<String> expired = new ArrayList<>();
  private final List<String> expiredInModel = new ArrayList<>();

  /** Keeps reloads for a later step, and drops the idle sweeps, which other threads ask for. */
  final Executor executor =
      task -> {
        if (Thread.currentThread().equals(thread)) {
          reloads.add(task);
        }
      };

  Run(Scenario scenario) {
    this.scenario = scenario;
    this.model = new Model(scenario);
  }

  abstract LruOperations<TestKey, Integer> cache();

  /** Takes a step that the faces spell differently. */
  abstract void take(Op op, TestKey key, int value, int other);

  /** Returns whether the face reports an event of the model. */
  abstract boolean reports(String event);

  final void run() {
    int number = 0;
    for (Step step : scenario.steps()) {
      try {
        takeShared(step);
        compareEventsAndCounts(step.op() == Op.CLEAR);
      } catch (AssertionError difference) {
        throw new AssertionError("At step " + number + ", " + step, difference);
      }
      number++;
    }
    compareWhole();
  }

  private void takeShared(Step step) {
    LruOperations<TestKey, Integer> cache = cache();
    TestKey key = step.key();
    int amount = step.amount();
    switch (step.op()) {
      case PUT_WITH_LIFETIME ->
          same(cache.put(key, step.value(), seconds(amount)), model.put(key, step.value(), amount));
      case PEEK -> {
        same(cache.containsKey(key), model.peek(key) != null);
        same(cache.peek(key), model.peek(key));
      }
      case ELDEST -> same(cache.eldest(), model.eldest());
      case POLL_ELDEST -> same(cache.pollEldest(), model.pollEldest());
      case RESIZE -> same(cache.resize(amount), model.resize(amount));
      case ADVANCE_CLOCK -> {
        clock.advance(seconds(amount));
        model.advance(amount);
      }
      case RUN_RELOADS -> {
        reloads.forEach(Runnable::run);
        reloads.clear();
        model.runReloads();
      }
      case COMPARE -> compareWhole();
      default -> {
        Integer present = model.peek(key);
        take(step.op(), key, step.value(), present != null && amount % 2 == 0 ? present : amount);
      }
    }
  }

  /** The cache finds expired entries lazily, so those events are compared only in the whole. */
  private void compareEventsAndCounts(boolean inAnyOrder) {
    model.events.removeIf(event -> !scenario.listens() || !reports(event));
    events.removeIf(event -> event.startsWith("EXPIRED") && expired.add(event));
    model.events.removeIf(event -> event.startsWith("EXPIRED") && expiredInModel.add(event));
    same(inAnyOrder ? sorted(events) : events, inAnyOrder ? sorted(model.events) : model.events);
    events.clear();
    model.events.clear();
    LruStats stats = cache().stats();
    same(
        List.of(stats.hits(), stats.misses(), stats.puts(), stats.removals(), stats.evictions()),
        List.of(model.hits, model.misses, model.puts, model.removals, model.evictions));
  }

  private void compareWhole() {
    same(cache().entries(), model.entries());
    same(cache().size(), (long) model.entries().size());
    same(cache().weight(), model.weight());
    same(cache().stats().expirations(), model.expirations);
    compareEventsAndCounts(false);
    same(sorted(expired), sorted(expiredInModel));
    expired.clear();
    expiredInModel.clear();
    Structure.check(cache());
  }

  static void same(Object actual, Object expected) {
    if (!Objects.equals(actual, expected)) {
      assertThat(actual).isEqualTo(expected);
    }
  }

  static Duration seconds(long seconds) {
    return Duration.ofSeconds(seconds);
  }

  private static List<String> sorted(List<String> events) {
    return events.stream().sorted().toList();
  }
}
