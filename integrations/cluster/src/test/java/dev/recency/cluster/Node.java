package dev.recency.cluster;

import java.io.EOFException;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintWriter;
import java.io.Serializable;
import java.io.StringWriter;
import java.net.URI;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A JVM that runs the tasks that a test sends it, one at a time, on its {@link Application}. */
final class Node implements AutoCloseable {
  interface Question<T> extends Serializable {
    T ask(Application application) throws Exception;
  }

  interface Task extends Serializable {
    void run(Application application) throws Exception;
  }

  private record Failure(String trace) implements Serializable {}

  private final Process process;
  private final ObjectOutputStream questions;
  private ObjectInputStream answers;

  Node(Engine engine, String... options) throws IOException {
    List<String> command = Jvm.command(engine, Jvm.classPath(), engine.optimizes);
    command.addAll(List.of(options));
    command.addAll(List.of(Node.class.getName(), engine.settings().toUri().toString()));
    process =
        new ProcessBuilder(command)
            .redirectError(engine.log().resolveSibling(UUID.randomUUID() + ".log").toFile())
            .start();
    questions = new ObjectOutputStream(process.getOutputStream());
  }

  @SuppressWarnings("unchecked") // the answer is the question's
  synchronized <T> T ask(Question<T> question) {
    try {
      questions.reset();
      questions.writeObject(question);
      questions.flush();
      if (answers == null) {
        answers = new ObjectInputStream(process.getInputStream());
      }
      Object answer = answers.readObject();
      if (answer instanceof Failure failure) {
        throw new AssertionError("The node failed: " + failure.trace);
      }
      return (T) answer;
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("The node has ended; its log is under target/", e);
    }
  }

  void run(Task task) {
    ask(
        application -> {
          task.run(application);
          return null;
        });
  }

  CompletableFuture<Void> start(Task task) {
    return CompletableFuture.runAsync(() -> run(task), work -> new Thread(work).start());
  }

  /** Has the node close its manager, and returns whether the JVM then ended by itself. */
  boolean endsWhenItsManagerCloses() throws IOException, InterruptedException {
    run(Application::close);
    questions.close();
    return process.waitFor(1, TimeUnit.MINUTES);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // halting does not return
  public static void main(String[] arguments) throws Exception {
    var answers = new ObjectOutputStream(System.out);
    answers.flush();
    System.setOut(System.err);
    // Halts with the test, but must not keep the JVM alive itself.
    ProcessHandle.current()
        .parent()
        .ifPresent(test -> test.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
    var application = new Application(URI.create(arguments[0]));
    var questions = new ObjectInputStream(System.in);
    while (true) {
      Object answer;
      try {
        answer = ((Question<?>) questions.readObject()).ask(application);
      } catch (EOFException done) {
        return;
      } catch (Throwable failure) {
        var trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        answer = new Failure(trace.toString());
      }
      answers.reset();
      answers.writeObject(answer);
      answers.flush();
    }
  }
}
