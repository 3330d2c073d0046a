package dev.recency.benchmarks.suite;

import java.io.IOException;
import java.util.Locale;

/** The parts of the suite that can be measured alone, in the order of the page. */
enum Section {
  THROUGHPUT,
  SCALE,
  LATENCY,
  PAUSES,
  MEMORY,
  HIT_RATE,
  ADAPTIVE,
  END_TO_END,
  COPYING,
  CURVE,
  MAX_MEMORY,
  WARM_START,
  FLOOD;

  void measure(Plan plan, Page page) throws IOException, InterruptedException {
    var sliced = new SlicedSections(plan, page);
    var probed = new ProbedSections(plan, page);
    switch (this) {
      case THROUGHPUT -> sliced.throughput();
      case SCALE -> sliced.scale();
      case LATENCY -> probed.latency();
      case PAUSES -> probed.pauses();
      case MEMORY -> probed.memory();
      case HIT_RATE -> new HitRates(plan, page).measure();
      case ADAPTIVE -> sliced.adaptive();
      case END_TO_END -> sliced.endToEnd();
      case COPYING -> probed.copying();
      case CURVE -> sliced.curve();
      case MAX_MEMORY -> sliced.maxMemory();
      case WARM_START -> probed.warmStart();
      case FLOOD -> sliced.flood();
    }
  }

  /** Returns its name on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
