package dev.recency.races;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What some calls saw and did, checked for linearizability where the victims cannot be foretold:
 * each reported eviction counts as a removal at some moment of the call that reported it. Only for
 * the model checker, which runs one thread at a time.
 */
final class History {
  private record Step(String key, Integer before, Integer after, int start, int end) {}

  private final List<Step> steps = new ArrayList<>();
  private final Map<Thread, Integer> starts = new HashMap<>();
  private int time;

  /** Notes that the calling thread starts a call. */
  void begin() {
    starts.put(Thread.currentThread(), time++);
  }

  /** Notes that the thread's call has changed a key's value, or left it. Null is absence. */
  void add(String key, Integer before, Integer after) {
    steps.add(new Step(key, before, after, starts.get(Thread.currentThread()), time++));
  }

  /** Throws unless each key's steps can be put in an order that leads from absence to its value. */
  void check(Map<String, Integer> contents) {
    for (String key : steps.stream().map(Step::key).distinct().toList()) {
      List<Step> own = steps.stream().filter(step -> step.key.equals(key)).toList();
      if (!leads(null, own, contents.get(key))) {
        throw new AssertionError("No order of " + own + " ends with " + contents.get(key));
      }
    }
  }

  private static boolean leads(Integer from, List<Step> left, Integer to) {
    int firstEnd = left.stream().mapToInt(Step::end).min().orElse(0);
    for (Step next : left) {
      if (next.start < firstEnd && Objects.equals(next.before, from)) {
        List<Step> rest = new ArrayList<>(left);
        rest.remove(next);
        if (leads(next.after, rest, to)) {
          return true;
        }
      }
    }
    return left.isEmpty() && Objects.equals(from, to);
  }
}
