package dev.recency.jcache.settings.caffeine;

import dev.recency.jcache.settings.Problems;
import java.util.List;

/**
 * One leaf of a HOCON tree, free of Typesafe Config's types.
 *
 * @param texts the value as written: one text for a scalar, any number for a list, else none
 * @param place the file and line
 */
record HoconEntry(List<String> path, Kind kind, List<String> texts, String place) {
  enum Kind {
    SCALAR,
    LIST,
    NULL,
    EMPTY_BLOCK,
    /** One of Caffeine's own defaults, which says no more than that its cache exists. */
    BUILT_IN
  }

  String origin() {
    return place + ", " + Problems.abridge(String.join(".", path));
  }

  String text() {
    if (kind != Kind.SCALAR) {
      throw Problems.error(origin(), "needs a single value");
    }
    return texts.get(0);
  }

  List<String> list() {
    if (kind != Kind.LIST) {
      throw Problems.error(origin(), "needs a list in square brackets");
    }
    return texts;
  }

  boolean isNull() {
    return kind == Kind.NULL;
  }
}
