package dev.recency.benchmarks;

import static java.util.concurrent.TimeUnit.MICROSECONDS;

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
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** A Hibernate session that finds one entity in the second-level cache, with default settings. */
@State(Scope.Thread)
@OutputTimeUnit(MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
    value = 1,
    jvmArgs = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch", "-XX:+UseG1GC"})
@SuppressWarnings("NullAway.Init") // JMH injects the parameters and calls the set-up methods.
public class HibernateFind {
  /** Few enough for every provider's default bound. */
  private static final int ARTICLES = 1024;

  @Param({"RECENCY", "CAFFEINE", "CACHE2K", "EHCACHE"})
  Provider provider;

  private SessionFactory sessions;
  private int calls;

  /** The application's entity. */
  @Entity(name = "Article")
  @Cache(usage = CacheConcurrencyStrategy.READ_WRITE, region = "articles")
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
  @Setup
  public void start() {
    sessions =
        new Configuration()
            .addAnnotatedClass(Article.class)
            .setProperty("hibernate.connection.url", "jdbc:h2:mem:articles")
            .setProperty("hibernate.hbm2ddl.auto", "create-drop")
            .setProperty("hibernate.cache.region.factory_class", "jcache")
            .setProperty("hibernate.javax.cache.provider", provider.className())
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

  /** Stops Hibernate, which closes the cache manager. */
  @TearDown
  public void stop() {
    sessions.close();
  }

  /** Opens a session, since a second find in one session would not reach the cache. */
  @Benchmark
  public Article find() {
    long id = calls++ & (ARTICLES - 1);
    try (Session session = sessions.openSession()) {
      Article article = session.find(Article.class, id);
      if (article == null) {
        throw new IllegalStateException(provider.label() + " missed article " + id);
      }
      return article;
    }
  }
}
