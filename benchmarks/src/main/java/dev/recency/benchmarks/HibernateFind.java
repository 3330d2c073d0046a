package dev.recency.benchmarks;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.sql.Statement;
import java.time.LocalDate;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.Cache;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.cfg.Configuration;

/** A Hibernate session that finds one entity in the second-level cache, with default settings. */
final class HibernateFind implements Batch {
  /** Few enough for every provider's default bound. */
  private static final int ARTICLES = 1024;

  private final SessionFactory sessions;

  /** The application's entity. */
  @Entity(name = "Article")
  @Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "articles")
  @SuppressWarnings("NullAway.Init") // Hibernate sets the fields.
  public static class Article {
    @Id long id;
    String name;
    BigDecimal price;
    LocalDate released;

    Article() {}

    Article(Product product) {
      id = product.id;
      name = product.name;
      price = product.price;
      released = product.released;
    }
  }

  /** Caches every article, then empties the table unseen, so that a miss would find nothing. */
  HibernateFind(Contender contender) {
    sessions =
        new Configuration()
            .addAnnotatedClass(Article.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:articles")
            .setProperty("hibernate.hbm2ddl.auto", "create-drop")
            .setProperty("hibernate.cache.region.factory_class", "jcache")
            .setProperty("hibernate.javax.cache.provider", contender.provider())
            .buildSessionFactory();
    sessions.inTransaction(
        session -> {
          for (int id = 0; id < ARTICLES; id++) {
            session.persist(new Article(new Product(id)));
          }
        });
    sessions.inTransaction(
        session ->
            session.doWork(
                connection -> {
                  try (Statement statement = connection.createStatement()) {
                    statement.executeUpdate("delete from Article");
                  }
                }));
  }

  /** Opens a session for each find, since a second in one session would not reach the cache. */
  @Override
  public int run(int done) {
    for (long id = 0; id < ARTICLES; id++) {
      try (Session session = sessions.openSession()) {
        Batch.hit(session.find(Article.class, id));
      }
    }
    return ARTICLES;
  }
}
