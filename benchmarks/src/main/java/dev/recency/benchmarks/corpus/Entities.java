package dev.recency.benchmarks.corpus;

import dev.recency.benchmarks.Product;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An application's own classes. */
@SuppressWarnings({"JavaUtilDate", "serial", "UnusedVariable"}) // Serialization reads the fields.
final class Entities {
  private Entities() {}

  static void addTo(Map<String, Object> values) {
    values.put("a flat object", new Product(1));
    values.put(
        "a list of 50 objects",
        new ArrayList<>(IntStream.range(0, 50).mapToObj(Product::new).toList()));
    values.put("an entity with children in a `Set`", new Order(new HashSet<>()));
    values.put("an entity with children in a `List`", new Order(new ArrayList<>()));
    values.put(
        "a record with a `Date`", new Visit(new UUID(1, 2), new Date(0), List.of("/", "/cart")));
  }

  private record Visit(UUID id, Date since, List<String> pages) implements Serializable {}

  private static final class Order implements Serializable {
    private static final long serialVersionUID = 1;

    final Instant placed = Instant.EPOCH;
    final Collection<Line> lines;

    Order(Collection<Line> lines) {
      this.lines = lines;
      IntStream.range(0, 5).forEach(id -> lines.add(new Line(id, this)));
    }
  }

  private static final class Line implements Serializable {
    private static final long serialVersionUID = 1;

    final long id;
    final BigDecimal price;
    final Order order;

    Line(long id, Order order) {
      this.id = id;
      this.price = BigDecimal.valueOf(199 + id, 2);
      this.order = order;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Line line && id == line.id;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(id);
    }
  }
}
