package dev.recency.benchmarks.suite;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import picocli.CommandLine;

/** What both commands do with their arguments and their failures. */
final class Commands {
  private Commands() {}

  static CommandLine of(Object command) {
    return new CommandLine(command)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpAutoWidth(true)
        .setExecutionExceptionHandler(
            (failure, line, parsed) -> {
              if (!(failure instanceof IOException
                  || failure instanceof IllegalArgumentException)) {
                throw failure;
              }
              // Some, such as a refused path, say what went wrong only in their class's name.
              boolean bare = failure instanceof FileSystemException;
              line.getErr().println(bare ? failure.toString() : failure.getMessage());
              return 1;
            });
  }

  static void requirePositive(String option, List<Integer> values) {
    for (int value : values) {
      if (value < 1) {
        throw new IllegalArgumentException(option + " must be at least 1, not " + value);
      }
    }
  }
}
