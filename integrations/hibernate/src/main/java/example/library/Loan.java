package example.library;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import java.io.Serializable;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** Has a composite id, for which Hibernate builds another kind of cache key. */
@Entity
@Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
class Loan {
  @Embeddable
  record Id(long book, String reader) implements Serializable {}

  @EmbeddedId Id id = new Id(0, "");
  int days;
}
