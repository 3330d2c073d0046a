package example.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;

/** No settings name this entity's region, so Hibernate creates it. */
@Entity
@Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
class Supplier {
  @Id long id;
}
