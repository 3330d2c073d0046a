package dev.recency.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Makes traces from recorded ones. {@code a[100:50]} is 50 accesses of {@code a} from the 100th on,
 * {@code a+b} interleaves two evenly, and {@code a/b} plays one after the other. No two parts share
 * a key.
 */
public final class Recipes {
  private static final Pattern PART = Pattern.compile("([^\\[\\]]+)(?:\\[(\\d+):(\\d+)])?");

  private final Map<String, Path> files = new HashMap<>();

  /** Takes the files that recipes may name. */
  public Recipes(List<Path> traces) {
    traces.forEach(file -> files.put(Trace.nameOf(file), file));
  }

  /** Returns the names of the recorded traces, each of which is a recipe. */
  public List<String> names() {
    return files.keySet().stream().sorted().toList();
  }

  /** Returns the trace that a recipe describes. */
  public Trace make(String recipe) throws IOException {
    record Access(double time, long key) {}
    List<Access> accesses = new ArrayList<>();
    String[] phases = recipe.split("/", -1);
    long parts = 0;
    for (int phase = 0; phase < phases.length; phase++) {
      for (String text : phases[phase].split("\\+", -1)) {
        int[] keys = part(text);
        if (text.equals(recipe)) {
          return new Trace(recipe, keys);
        }
        parts++;
        for (int i = 0; i < keys.length; i++) {
          accesses.add(new Access(phase + (double) i / keys.length, (parts << 32) + keys[i]));
        }
      }
    }
    accesses.sort((one, other) -> Double.compare(one.time(), other.time()));
    Map<Long, Integer> numbers = new HashMap<>();
    accesses.forEach(access -> numbers.putIfAbsent(access.key(), numbers.size()));
    return new Trace(
        recipe, accesses.stream().mapToInt(it -> numbers.getOrDefault(it.key(), 0)).toArray());
  }

  private int[] part(String text) throws IOException {
    Matcher part = PART.matcher(text);
    Path file = part.matches() ? files.get(part.group(1)) : null;
    if (file == null) {
      throw new IOException("'" + text + "' names none of the traces " + names());
    }
    Trace trace = Trace.read(file);
    int from = part.group(2) == null ? 0 : Integer.parseInt(part.group(2));
    int count = part.group(3) == null ? trace.length() : Integer.parseInt(part.group(3));
    if (from + count > trace.length()) {
      throw new IOException("'" + text + "' ends beyond the trace's " + trace.length() + " keys");
    }
    return IntStream.range(from, from + count).map(trace::key).toArray();
  }
}
