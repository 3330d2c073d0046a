package dev.recency.benchmarks.suite;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** Says what the figures are measured on. */
final class Machine {
  private Machine() {}

  static String describe() throws IOException {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return "%s, %s cores, %s GiB; %s; %s %s"
        .formatted(
            processor(),
            system.getAvailableProcessors(),
            Text.fixed(system.getTotalMemorySize() / (double) (1 << 30), 0),
            system.getName(),
            System.getProperty("java.vm.name"),
            System.getProperty("java.version"));
  }

  private static String processor() throws IOException {
    String architecture = System.getProperty("os.arch");
    Path info = Path.of("/proc/cpuinfo");
    if (!Files.isReadable(info)) {
      return architecture;
    }
    return Files.readAllLines(info).stream()
        .filter(line -> line.startsWith("model name"))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst()
        .orElse(architecture);
  }
}
