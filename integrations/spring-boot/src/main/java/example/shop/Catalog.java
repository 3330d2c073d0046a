package example.shop;

import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.CachePut;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.stereotype.Service;

/** Caches with Spring's own annotations. */
@Service
class Catalog {
  private final Warehouse warehouse;

  Catalog(Warehouse warehouse) {
    this.warehouse = warehouse;
  }

  @Cacheable("books")
  public @Nullable Book book(int id) {
    return warehouse.find(id);
  }

  @Cacheable("searches")
  public List<String> search(String word, int page) {
    return warehouse.search(word, page);
  }

  @Cacheable(cacheNames = "reports", key = "#name", sync = true)
  public @Nullable String report(String name, Callable<@Nullable String> author) throws Exception {
    return author.call();
  }

  @CachePut(cacheNames = "books", key = "#book.id()")
  public Book revise(Book book) {
    return book;
  }

  @CacheEvict("books")
  public void withdraw(int id) {}

  @CacheEvict(cacheNames = "books", allEntries = true)
  public void restock() {}

  @CacheEvict("reports")
  public void retract(String name) {}

  @CacheEvict(cacheNames = "reports", allEntries = true)
  public void retractAll() {}
}
