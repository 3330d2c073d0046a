package dev.recency.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An engine's server, in a process of its own on a free loopback port. */
final class Engine implements AutoCloseable {
  enum Kind {
    HAZELCAST("com.hazelcast.client.cache.HazelcastClientCachingProvider", "hazelcast-client.xml"),
    REDIS("org.redisson.jcache.JCachingProvider", "redisson-jcache.yaml");

    final String provider;
    final String clientFile;

    Kind(String provider, String clientFile) {
      this.provider = provider;
      this.clientFile = clientFile;
    }
  }

  final Kind kind;
  final int port = Jvm.freePort();
  final boolean optimizes;

  /** The text of the client's file, for the nodes that start from now on. */
  String client;

  private final Path folder;
  private final Thread reaper = new Thread(this::kill);
  private volatile Process process;

  Engine(Kind kind, boolean optimizes) throws IOException {
    this.kind = kind;
    this.optimizes = optimizes;
    client = Files.readString(Path.of("src/test/resources", kind.clientFile));
    if (kind == Kind.REDIS) {
      requireRedis();
    }
    folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), kind.name());
    Runtime.getRuntime().addShutdownHook(reaper);
    start();
  }

  /** Starts the server, empty, and waits until it listens. */
  void start() throws IOException {
    process =
        new ProcessBuilder(kind == Kind.REDIS ? redis() : hazelcast())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log().toFile()))
            .start();
    await("the engine's port")
        .atMost(Duration.ofMinutes(2))
        .failFast("The engine has ended; see " + log(), () -> !process.isAlive())
        .ignoreExceptions()
        .until(this::listens);
  }

  void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  long pid() {
    return process.pid();
  }

  /** Sends a command to Redis, and returns the answer. */
  String command(Object... words) throws IOException {
    List<String> line = new ArrayList<>(List.of("redis-cli", "-h", "127.0.0.1", "-p", "" + port));
    Stream.of(words).map(String::valueOf).forEach(line::add);
    return new String(new ProcessBuilder(line).start().getInputStream().readAllBytes(), UTF_8);
  }

  /** Returns one of the numbers in Redis's INFO. */
  long info(String name) throws IOException {
    return Long.parseLong(
        command("INFO", "ALL").replaceFirst("(?s).*\\b" + name + "[:=](\\d+).*", "$1"));
  }

  Path log() {
    return folder.resolve("server.log");
  }

  /** Writes a node's settings, with the engine's file in a folder that no other node has. */
  Path settings() throws IOException {
    Path home = Files.createTempDirectory(folder, "node");

    Path file =
        Files.writeString(
            home.resolve(kind.clientFile), client.replace("${engine.port}", String.valueOf(port)));
    List<String> lines = new ArrayList<>();
    lines.add("recency.shared.provider = " + kind.provider);
    lines.add("recency.shared.uri = " + file.toUri());
    lines.add("recency.default.shared = true");
    // So long that only an event can end a copy.
    lines.add("recency.default.max-staleness = 1h");
    return Files.write(home.resolve("recency.properties"), lines);
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(reaper);
  }

  private boolean listens() throws IOException {
    try (var socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port)) {
      return socket.isConnected();
    }
  }

  private List<String> redis() {
    return List.of(
        "redis-server",
        "--bind",
        "127.0.0.1",
        "--port",
        "" + port,
        "--save",
        "",
        "--dir",
        "" + folder);
  }

  /** The member has neither Recency's classes nor the application's. */
  private List<String> hazelcast() {
    String jars =
        Stream.of(Jvm.classPath().split(File.pathSeparator))
            .filter(jar -> new File(jar).getName().matches("(hazelcast|cache-api)-.*"))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command = Jvm.command(this, jars, optimizes);
    command.add("-Dhazelcast.config=src/test/resources/hazelcast.xml");
    command.add("com.hazelcast.core.server.HazelcastMemberStarter");
    return command;
  }

  private static void requireRedis() {
    boolean isInstalled =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "redis-server")));
    if ("true".equals(System.getenv("CI"))) {
      assertThat(isInstalled).as("redis-server is on the path, as it must be in CI").isTrue();
    }
    assumeTrue(isInstalled, "redis-server is not on the path");
  }
}
