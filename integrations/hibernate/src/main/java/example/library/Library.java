package example.library;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.h2.jdbcx.JdbcConnectionPool;
import org.hibernate.KeyType;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.AvailableSettings;
import org.hibernate.jpa.HibernatePersistenceConfiguration;

/** The application: one transaction a method, on an in-memory database that it fills itself. */
final class Library implements AutoCloseable {
  private final JdbcConnectionPool connections =
      JdbcConnectionPool.create("jdbc:h2:mem:library", "", "");
  private final SessionFactory sessions;

  /** The given Hibernate settings add to those in {@code hibernate.properties}. */
  Library(Map<String, ?> settings) {
    sessions =
        new HibernatePersistenceConfiguration("library")
            .managedClasses(Author.class, Book.class, Loan.class)
            .property(AvailableSettings.JAKARTA_NON_JTA_DATASOURCE, connections)
            .property(AvailableSettings.HBM2DDL_AUTO, "create-only")
            .property(AvailableSettings.GENERATE_STATISTICS, true)
            .properties(settings)
            .createEntityManagerFactory();
  }

  SessionFactory sessions() {
    return sessions;
  }

  void addAuthor(long id, String name) {
    Author author = new Author();
    author.id = id;
    author.name = name;
    sessions.inTransaction(session -> session.persist(author));
  }

  void addBook(long id, String title, long authorId) {
    Book book = new Book();
    book.id = id;
    book.title = title;
    sessions.inTransaction(
        session -> {
          session.persist(book);
          session.find(Author.class, authorId).books.add(book);
        });
  }

  void lend(Loan.Id id, int days) {
    Loan loan = new Loan();
    loan.id = id;
    loan.days = days;
    sessions.inTransaction(session -> session.merge(loan));
  }

  void retitle(long id, String title) {
    sessions.inTransaction(session -> session.find(Book.class, id).title = title);
  }

  void rename(long id, String name) {
    sessions.inTransaction(session -> session.find(Author.class, id).name = name);
  }

  Book book(long id) {
    return sessions.fromTransaction(session -> session.find(Book.class, id));
  }

  int daysOf(Loan.Id id) {
    return sessions.fromTransaction(session -> session.find(Loan.class, id).days);
  }

  Optional<Long> authorNamed(String name) {
    return sessions.fromTransaction(
        session ->
            Optional.ofNullable(session.find(Author.class, name, KeyType.NATURAL))
                .map(author -> author.id));
  }

  List<String> titlesBy(long authorId) {
    return sessions.fromTransaction(
        session ->
            session.find(Author.class, authorId).books.stream()
                .map(book -> book.title)
                .sorted()
                .toList());
  }

  /** A cached query. Its keys have one hash code for all pages. */
  List<String> fiction(int page, int pageSize) {
    return sessions.fromTransaction(
        session ->
            session
                .createSelectionQuery("from Book where shelf = :shelf order by id", Book.class)
                .setParameter("shelf", Book.Shelf.FICTION)
                .setFirstResult(page * pageSize)
                .setMaxResults(pageSize)
                .setCacheable(true)
                .getResultList()
                .stream()
                .map(book -> book.title)
                .toList());
  }

  @Override
  public void close() {
    sessions.close();
    connections.dispose();
  }
}
