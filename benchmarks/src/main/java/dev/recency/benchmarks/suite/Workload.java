package dev.recency.benchmarks.suite;

import static dev.recency.benchmarks.Provider.CACHES;
import static dev.recency.benchmarks.Provider.EVERY;
import static dev.recency.benchmarks.Provider.PEERS;

import dev.recency.benchmarks.Provider;
import java.util.List;

/** The six workloads of the main table, and how many times faster Recency aims to be in each. */
enum Workload {
  HITS("hits", "All hits", 1, 3),
  UPDATES("updates", "25% updates", 2, 3),
  EVICTING("evicting", "Evicting", 1.5, 2),
  INVOKE("invoke", "Hits through invoke", 2, 2),
  LIFETIME("lifetime", "Hits with lifetime and statistics", 3, 3),
  BY_VALUE("byValue", "Hits by value", 30, 30);

  final String method;
  final String title;
  private final double targetOnOne;
  private final double targetOnTwo;

  Workload(String method, String title, double targetOnOne, double targetOnTwo) {
    this.method = method;
    this.title = title;
    this.targetOnOne = targetOnOne;
    this.targetOnTwo = targetOnTwo;
  }

  double target(int threads) {
    return threads == 1 ? targetOnOne : targetOnTwo;
  }

  /** A map has no processors, lifetimes or copies. */
  List<Provider> providers() {
    return this == HITS || this == UPDATES || this == EVICTING ? EVERY : CACHES;
  }

  /** cache2k leaves lifetimes to a timer thread, and so does not do that row's work. */
  List<Provider> rivals() {
    return this == LIFETIME ? List.of(Provider.CAFFEINE, Provider.EHCACHE) : PEERS;
  }
}
