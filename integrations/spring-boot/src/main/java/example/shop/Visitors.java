package example.shop;

import java.util.stream.IntStream;
import org.springframework.stereotype.Component;

/** A fixed day of traffic, whose counts give away the settings in force. */
@Component
class Visitors {
  private final Catalog catalog;
  private final Customers customers;
  private final CacheMeters meters;

  Visitors(Catalog catalog, Customers customers, CacheMeters meters) {
    this.catalog = catalog;
    this.customers = customers;
    this.meters = meters;
  }

  /** Reads 150 books and the last ten again, then one customer twice. */
  String serve() {
    IntStream.rangeClosed(1, 150).forEach(catalog::book);
    IntStream.rangeClosed(141, 150).forEach(catalog::book);
    customers.register(1, "Ada");
    customers.name(1);
    customers.name(1);
    CacheMeters.Counts books = meters.of("books");
    long customerHits = meters.of(Customer.class.getName()).hits();
    return "books: %s hits, %s misses, %s evictions; customers: %s hits"
        .formatted(books.hits(), books.misses(), books.evictions(), customerHits);
  }
}
