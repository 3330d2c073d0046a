package example.shop;

import jakarta.persistence.EntityManager;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;

/** Reads and writes through Hibernate's second-level cache. */
@Repository
@Transactional
class Customers {
  private final EntityManager entities;

  Customers(EntityManager entities) {
    this.entities = entities;
  }

  public void register(long id, String name) {
    Customer customer = new Customer();
    customer.id = id;
    customer.name = name;
    entities.persist(customer);
  }

  public String name(long id) {
    return entities.find(Customer.class, id).name;
  }
}
