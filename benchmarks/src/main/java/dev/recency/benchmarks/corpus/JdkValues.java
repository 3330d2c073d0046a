package dev.recency.benchmarks.corpus;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.GregorianCalendar;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.Vector;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.atomic.AtomicLong;

/** The JDK's own containers and mutable values. */
@SuppressWarnings("JdkObsolete")
final class JdkValues {
  private JdkValues() {}

  static void addTo(Map<String, Object> values) {
    List<String> words = List.of("tea", "Milk", "sugar", "Bread", "jam");
    Map<String, Integer> counts = new LinkedHashMap<>();
    words.forEach(word -> counts.put(word, word.length()));
    Map<String, Integer> sorted = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    sorted.putAll(counts);
    Map<String, Integer> recent = new LinkedHashMap<>(16, 0.75f, true);
    recent.putAll(counts);
    Map<String, Object> nested = new HashMap<>();
    words.forEach(word -> nested.put(word, new HashMap<>(counts)));
    Properties properties = new Properties();
    words.forEach(word -> properties.setProperty(word, "yes"));

    values.put("`HashMap` of maps", nested);
    values.put("`ConcurrentHashMap`", new ConcurrentHashMap<>(counts));
    values.put("`LinkedHashMap` in access order", recent);
    values.put("`TreeMap` with a comparator", sorted);
    values.put(
        "`EnumMap`", new EnumMap<>(Map.of(DayOfWeek.MONDAY, "9-17", DayOfWeek.FRIDAY, "9-13")));
    values.put("`Properties`", properties);
    values.put("`unmodifiableSortedSet`", Collections.unmodifiableSortedSet(new TreeSet<>(words)));
    values.put("`synchronizedList`", Collections.synchronizedList(new ArrayList<>(words)));
    values.put("`CopyOnWriteArrayList`", new CopyOnWriteArrayList<>(words));
    values.put("`CopyOnWriteArraySet`", new CopyOnWriteArraySet<>(words));
    values.put("`Vector`", new Vector<>(words));
    values.put("`AtomicLong`", new AtomicLong(7));
    values.put("`BitSet`", BitSet.valueOf(new long[] {5, 9}));
    values.put("`StringBuilder`", new StringBuilder(String.join(" ", words)).reverse());
    values.put(
        "`GregorianCalendar`",
        GregorianCalendar.from(Instant.EPOCH.atZone(ZoneId.of("Europe/Paris"))));
  }
}
