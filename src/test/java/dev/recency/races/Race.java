package dev.recency.races;

import dev.recency.core.Structure;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionResult;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.Verifier;

/**
 * Some threads, and what must hold once they have ended. A schedule fails if a thread throws, if
 * the threads hang, or if the check does not pass; Lincheck then prints it step by step.
 */
public final class Race {
  /** Lincheck builds its test instances through a constructor without arguments. */
  private static Supplier<Race> current;

  private final List<Runnable> threads;
  private final Runnable check;

  private Race(List<Runnable> threads, Runnable check) {
    this.threads = threads;
    this.check = check;
  }

  public static Race of(Runnable... threads) {
    return new Race(List.of(threads), () -> {});
  }

  /** Starts a race on a cache of either face, whose structure must be whole afterwards. */
  static Race on(Object cache, Runnable... threads) {
    return of(threads).then(() -> Structure.check(cache));
  }

  /** Adds a check. */
  public Race then(Runnable more) {
    return new Race(
        threads,
        () -> {
          check.run();
          more.run();
        });
  }

  /** Runs a race under many schedules, each time freshly set up. */
  public static void explore(Supplier<Race> setUp) {
    explore(1, setUp);
  }

  /** Like {@link #explore(Supplier)}, with so many times the usual number of schedules. */
  public static void explore(int effort, Supplier<Race> setUp) {
    current = setUp;
    List<List<Actor>> threads =
        IntStream.range(0, setUp.get().threads.size()).mapToObj(Race::actor).map(List::of).toList();
    ModelChecker.options(effort * ModelChecker.SCHEDULES)
        .iterations(0)
        .addCustomScenario(new ExecutionScenario(List.of(), threads, List.of(), null))
        .verifier(AnyResults.class)
        .check(Driver.class);
  }

  /** Asserts within a thread, where Lincheck cannot bear AssertJ. */
  public static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  private static Actor actor(int thread) {
    try {
      return new Actor(Driver.class.getMethod("thread", int.class), List.of(thread));
    } catch (NoSuchMethodException e) {
      throw new LinkageError("thread", e);
    }
  }

  /** One run of the current race. */
  public static final class Driver {
    private final Race race = current.get();
    private Throwable failure;

    public void thread(int number) {
      try {
        race.threads.get(number).run();
      } catch (RuntimeException | AssertionError e) {
        failure = e;
      }
    }

    @Validate
    public void check() {
      if (failure != null) {
        throw new AssertionError(failure);
      }
      ModelChecker.unwatched(race.check);
    }
  }

  /** The threads return nothing, so the verdict is the driver's. */
  public static final class AnyResults implements Verifier {
    public AnyResults(Class<?> unusedSpecification) {}

    @Override
    public boolean verifyResults(ExecutionScenario scenario, ExecutionResult results) {
      return true;
    }
  }
}
