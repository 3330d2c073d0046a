package dev.recency.jcache.events;

import static dev.recency.races.Race.explore;
import static dev.recency.races.Race.require;
import static org.assertj.core.api.Assertions.assertThat;

import dev.recency.races.ModelChecker;
import dev.recency.races.Race;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Calls run once each, one at a time and in order, through a mailbox with room for one. */
@Tag(ModelChecker.TAG)
class MailboxLincheckTest {
  @Test
  void noCallIsStrandedWhenTheExecutorsRunEndsAsAnotherIsPosted() {
    explore(
        () -> {
          Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
          Calls calls = new Calls(tasks::add);
          calls.post("a");
          return Race.of(() -> calls.post("b"), () -> runAll(tasks))
              .then(() -> runAll(tasks))
              .then(() -> assertThat(calls.made).containsExactly("a", "b"));
        });
  }

  @Test
  void aWriterThatWaitsForRoomIsWoken() {
    explore(() -> twoWriters(new Calls(Runnable::run)));
  }

  @Test
  void anExecutorThatRefusesOrFailsLosesNoCall() {
    explore(
        () -> {
          AtomicBoolean hasRefused = new AtomicBoolean();
          return twoWriters(
              new Calls(
                  task -> {
                    if (hasRefused.getAndSet(true)) {
                      throw new InternalError();
                    }
                    throw new RejectedExecutionException();
                  }));
        });
  }

  @Test
  void aWriterServesTheQueueItselfIfTheExecutorIsSlowToStart() {
    explore(
        () -> {
          Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
          Calls calls = new Calls(tasks::add);
          calls.post("a");
          return Race.of(
                  () -> {
                    calls.postAndWait("b");
                    calls.postAndWait("c");
                    require(calls.made.contains("a"), "the queue is over its limit");
                  },
                  () -> runAll(tasks))
              .then(() -> runAll(tasks))
              .then(() -> assertThat(calls.made).containsExactly("a", "b", "c"));
        });
  }

  private static Race twoWriters(Calls calls) {
    return Race.of(
            () -> calls.postAndWait("x"),
            () -> {
              calls.postAndWait("a");
              calls.postAndWait("b");
            })
        .then(() -> assertThat(calls.made).hasSize(3).contains("x").containsSubsequence("a", "b"));
  }

  private static void runAll(Queue<Runnable> tasks) {
    for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
      task.run();
    }
  }

  private static final class Calls {
    final Mailbox mailbox;
    final Queue<String> made = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean isInCall = new AtomicBoolean();

    Calls(Executor executor) {
      mailbox = new Mailbox(executor, 1, 0);
    }

    void post(String name) {
      mailbox.post(call(name));
    }

    void postAndWait(String name) {
      post(name);
      mailbox.awaitRoom();
    }

    Runnable call(String name) {
      return () -> {
        made.add(isInCall.getAndSet(true) ? "overlap" : name);
        isInCall.set(false);
      };
    }
  }
}
