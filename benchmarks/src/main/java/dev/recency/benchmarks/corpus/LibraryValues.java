package dev.recency.benchmarks.corpus;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.HashMultimap;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Range;
import com.google.common.collect.Table;
import com.google.common.collect.TreeMultimap;
import java.io.IOException;
import java.util.Map;
import org.joda.time.DateTime;
import org.joda.time.DateTimeZone;
import org.joda.time.Interval;
import org.joda.time.LocalDate;
import org.joda.time.LocalDateTime;
import org.joda.time.Period;

/** Values of Joda-Time, Jackson and Guava. */
final class LibraryValues {
  private LibraryValues() {}

  static void addTo(Map<String, Object> values) throws IOException {
    DateTime noon = new DateTime(2020, 5, 17, 12, 0, DateTimeZone.forID("Europe/Paris"));
    values.put("Joda `DateTime`", noon);
    values.put("Joda `LocalDate`", new LocalDate(2020, 5, 17));
    values.put("Joda `LocalDateTime`", new LocalDateTime(2020, 5, 17, 12, 0));
    values.put("Joda `Interval`", new Interval(noon, noon.plusDays(1)));
    values.put("Joda `Period`", Period.days(3));

    String json =
        """
        {"id": 7, "name": "tea", "price": 3.5, "tags": ["hot", "green"], "maker": {"id": 1}}
        """;
    values.put("Jackson `JsonNode`", new ObjectMapper().readTree(json));
    values.put("Jackson's maps and lists", new ObjectMapper().readValue(json, Map.class));

    var roles = ImmutableListMultimap.of("ann", "read", "ann", "write", "bob", "read");
    Table<String, String, Integer> fares = HashBasedTable.create();
    roles.forEach((from, to) -> fares.put(from, to, 1));
    values.put("Guava `ArrayListMultimap`", ArrayListMultimap.create(roles));
    values.put("Guava `HashMultimap`", HashMultimap.create(roles));
    values.put("Guava `LinkedHashMultimap`", LinkedHashMultimap.create(roles));
    values.put("Guava `TreeMultimap`", TreeMultimap.create(roles));
    values.put("Guava `ImmutableListMultimap`", roles);
    values.put("Guava `ImmutableList`", ImmutableList.of("a", "b", "c"));
    values.put("Guava `ImmutableMap`", ImmutableMap.of("a", 1, "b", 2));
    values.put("Guava `HashMultiset`", HashMultiset.create(roles.values()));
    values.put("Guava `HashBiMap`", HashBiMap.create(ImmutableMap.of("a", 1, "b", 2)));
    values.put("Guava `HashBasedTable`", fares);
    values.put("Guava `Range`", Range.closedOpen(1, 9));
  }
}
