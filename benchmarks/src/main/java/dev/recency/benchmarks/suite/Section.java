package dev.recency.benchmarks.suite;

import java.util.List;

/** A part of the suite that can be measured alone, and its part of the results page. */
interface Section {
  /** Returns its name on the command line. */
  String name();

  /** Returns the JVMs to run, in order. */
  List<Job> jobs(Plan plan);

  /** Writes its heading, tables, charts and targets. Any figure may be missing, and is then NaN. */
  void report(Results results, Page page);
}
