package example.shop;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The slow source that the caches stand in front of. It counts what gets through to it. */
@Component
class Warehouse {
  private final AtomicInteger lookups = new AtomicInteger();

  /** Id 0 is out of print, and a negative id is an error. */
  @Nullable Book find(int id) {
    lookups.incrementAndGet();
    if (id < 0) {
      throw new IllegalArgumentException("No book has the id " + id);
    }
    return id == 0 ? null : new Book(id, "Volume " + id, new ArrayList<>(List.of("new")));
  }

  List<String> search(String word, int page) {
    lookups.incrementAndGet();
    return List.of(word + ", page " + page);
  }

  /** The number of lookups since this was last asked. */
  int takeLookups() {
    return lookups.getAndSet(0);
  }
}
