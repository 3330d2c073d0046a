package example.library;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.time.LocalDate;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** Has fields of several kinds, since each is copied on its way into and out of the cache. */
@Entity
@Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
class Book {
  enum Shelf {
    FICTION,
    POETRY
  }

  @Id long id;
  @Version int version;
  String title = "";
  Shelf shelf = Shelf.FICTION;
  BigDecimal price = new BigDecimal("9.50");
  LocalDate acquired = LocalDate.of(2020, 2, 29);
  byte[] cover = {1, 2, 3};
}
