package example.depot;

import jakarta.persistence.EntityManager;
import java.util.List;
import org.hibernate.jpa.HibernateHints;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Uses both Spring's caching and Hibernate's. */
@Service
@Transactional
class Dispatch {
  private final EntityManager entities;

  Dispatch(EntityManager entities) {
    this.entities = entities;
  }

  @Cacheable("routes")
  public Route route(String destination) {
    return new Route(destination);
  }

  @CacheEvict("routes")
  public void closeRoad(String destination) {}

  public void send(long id, String town) {
    Van van = new Van();
    van.id = id;
    van.town = town;
    entities.merge(van);
  }

  public String townOf(long id) {
    return entities.find(Van.class, id).town;
  }

  public List<Long> vansIn(String town) {
    return entities
        .createQuery("select id from Van where town = :town order by id", Long.class)
        .setParameter("town", town)
        .setHint(HibernateHints.HINT_CACHEABLE, true)
        .getResultList();
  }
}
