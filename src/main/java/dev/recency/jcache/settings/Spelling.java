package dev.recency.jcache.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds what a misspelt word was meant to be. */
public final class Spelling {
  private Spelling() {}

  /**
   * Returns the candidate that is the fewest edits away, if possible one that has the word in it.
   */
  public static String nearest(String word, Collection<String> candidates) {
    String typed = plain(word);
    return candidates.stream()
        .min(
            Comparator.comparing((String candidate) -> !plain(candidate).contains(typed))
                .thenComparingInt(candidate -> edits(typed, plain(candidate))))
        .orElseThrow();
  }

  private static String plain(String word) {
    return Problems.abridge(word).toLowerCase(Locale.ROOT);
  }

  private static int edits(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
