package dev.recency.benchmarks;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** The cached value: an ordinary mutable object, so that storing by value has to copy it. */
public final class Product implements Serializable {
  private static final long serialVersionUID = 1;

  long id;
  String name;
  BigDecimal price;
  LocalDate released;

  @SuppressWarnings("serial") // Always an ArrayList; declared the way applications declare it.
  List<String> tags;

  /** Makes the product with this number. */
  public Product(long id) {
    this.id = id;
    this.name = "Product " + id;
    this.price = BigDecimal.valueOf(199 + id % 10_000, 2);
    this.released = LocalDate.ofEpochDay(18_000 + id % 1_000);
    this.tags = new ArrayList<>(List.of("new", "stocked", "group-" + id % 100));
  }
}
