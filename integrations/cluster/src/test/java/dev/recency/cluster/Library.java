package dev.recency.cluster;

import jakarta.persistence.Cacheable;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.net.URI;
import java.util.List;
import org.hibernate.KeyType;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.hibernate.annotations.NaturalId;
import org.hibernate.annotations.NaturalIdCache;
import org.hibernate.cfg.Configuration;

/** A Hibernate application with entity, natural-id and query caches. */
final class Library implements AutoCloseable {
  private final SessionFactory sessions;

  @Entity(name = "Book")
  @Cacheable
  @NaturalIdCache
  @org.hibernate.annotations.Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
  static class Book {
    @Id long id;
    @NaturalId String isbn;
    String title;
  }

  Library(String database, URI settings, String schemaAction) {
    sessions =
        new Configuration()
            .addAnnotatedClass(Book.class)
            .setProperty("hibernate.connection.url", database)
            .setProperty("hibernate.hbm2ddl.auto", schemaAction)
            .setProperty("hibernate.generate_statistics", "true")
            .setProperty("hibernate.cache.use_query_cache", "true")
            .setProperty("hibernate.cache.region.factory_class", "jcache")
            .setProperty("hibernate.javax.cache.provider", "dev.recency.jcache.LruCachingProvider")
            .setProperty("hibernate.javax.cache.uri", settings.toString())
            .setProperty("hibernate.javax.cache.missing_cache_strategy", "create")
            .buildSessionFactory();
  }

  void add(long id, String title) {
    Book book = new Book();
    book.id = id;
    book.isbn = "isbn-" + id;
    book.title = title;
    sessions.inTransaction(session -> session.persist(book));
  }

  void rename(long id, String title) {
    sessions.inTransaction(session -> session.find(Book.class, id).title = title);
  }

  void renameAll(String title) {
    sessions.inTransaction(
        session ->
            session
                .createMutationQuery("update Book set title = :title")
                .setParameter("title", title)
                .executeUpdate());
  }

  String title(long id) {
    return sessions.fromSession(session -> session.find(Book.class, id).title);
  }

  String titleOf(String isbn) {
    return sessions.fromSession(session -> session.find(Book.class, isbn, KeyType.NATURAL).title);
  }

  List<String> titlesLike(String pattern) {
    return sessions.fromSession(
        session ->
            session
                .createSelectionQuery(
                    "select title from Book where title like :pattern order by id", String.class)
                .setParameter("pattern", pattern)
                .setCacheable(true)
                .getResultList());
  }

  /** Returns the number of SQL statements since the last call. */
  long statements() {
    long count = sessions.getStatistics().getPrepareStatementCount();
    sessions.getStatistics().clear();
    return count;
  }

  @Override
  public void close() {
    sessions.close();
  }
}
