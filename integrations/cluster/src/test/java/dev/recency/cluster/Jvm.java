package dev.recency.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Commands that start a JVM in which nothing reaches beyond loopback. */
final class Jvm {
  private Jvm() {}

  /** Returns the command up to the main class. Only a benchmark lasts long enough to optimize. */
  static List<String> command(Engine engine, String classPath, boolean optimizes) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (optimizes) {
      // Or the first use of each page of the heap would count as lag.
      command.addAll(List.of("-Xms512m", "-XX:+AlwaysPreTouch"));
    }
    command.addAll(
        List.of(
            "-XX:TieredStopAtLevel=" + (optimizes ? 4 : 1),
            "-XX:+UseSerialGC",
            "-Xmx512m",
            "-Dengine.port=" + engine.port,
            "-Dhazelcast.phone.home.enabled=false",
            "-Dhazelcast.local.localAddress=127.0.0.1",
            "-Dh2.bindAddress=127.0.0.1",
            "-Djava.util.logging.config.file=src/test/resources/logging.properties",
            "-cp",
            classPath));
    return command;
  }

  static String classPath() {
    return System.getProperty("java.class.path");
  }

  static int freePort() {
    try (var socket = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      return socket.getLocalPort();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
