package dev.recency.benchmarks.suite;

import dev.recency.benchmarks.Contender;

/** A contender, and the build of Recency that its JVM has. */
record Entrant(Contender contender, Library library) {
  String name() {
    return contender + (contender.isRecency() ? "@" + library.name() : "");
  }
}
