package example.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import javax.management.JMException;
import org.hibernate.Session;
import org.junit.jupiter.api.Test;

/** Regions that are too small cost SQL, and never give an old answer. */
class EvictionTest extends StockedLibrary {
  private static final String BOOKS = "example.library.Book";

  @Test
  void theLeastRecentlyUsedEntityIsTheOneReadAgain() {
    open("per-region.properties");
    library.addBook(3, "Sanditon", AUSTEN);
    library.addBook(4, "Lady Susan", AUSTEN);
    library.sessions().getCache().evictAllRegions();

    assertThat(statements(() -> LongStream.of(1, 2, 3, 1, 4).forEach(library::book))).isEqualTo(4);
    assertThat(statements(() -> LongStream.of(1, 3, 4).forEach(library::book))).isZero();
    assertThat(statements(() -> library.book(2))).isOne();
  }

  @Test
  void regionsAreSetByPatternAndByExactName() {
    open("per-region.properties");

    for (long id = 2; id < 7; id++) {
      library.addAuthor(id, "Author " + id);
      library.titlesBy(id);
    }

    assertThat(size("example.library.Author")).isEqualTo(2);
    assertThat(size("example.library.Author.books")).isEqualTo(2);
    assertThat(size("example.library.Author##NaturalId")).isOne();
  }

  @Test
  void aQueryIsFreshAfterAnUpdateWhileTheOtherRegionsEvict() throws JMException {
    open("cramped.properties");

    assertThat(fictionAfterAnUpdateAndWritesElsewhere()).containsExactly("Sanditon", "Persuasion");

    assertThat(evictions("example.library.Author")).isPositive();
    assertThat(evictions("example.library.Author##NaturalId")).isPositive();
    assertThat(evictions("example.library.Loan")).isPositive();
    assertThat(evictions("default-update-timestamps-region")).isZero();
  }

  /** Shows what the test above guards against, and that its scenario can fail. */
  @Test
  void boundingTheTimestampsRegionByNameRevivesAStaleResult() {
    open("cramped-timestamps.properties");

    assertThat(fictionAfterAnUpdateAndWritesElsewhere()).containsExactly("Emma", "Persuasion");
  }

  @Test
  void aFullRegionAdmitsASoftLock() {
    open("cramped.properties");
    library.addBook(3, "Lady Susan", AUSTEN);

    try (Session writer = library.sessions().openSession()) {
      writer.beginTransaction();
      writer.find(Book.class, 1L).title = "Sanditon";
      // Two popular books push book 1 out, so its lock arrives as a new key in a full region.
      LongStream.of(2, 3, 2, 3, 2, 3).forEach(library::book);
      writer.flush();

      // Without the lock, the first of these reads would cache the old row.
      assertThat(statements(() -> LongStream.of(1, 1).forEach(library::book))).isEqualTo(2);
      writer.getTransaction().commit();
    }

    assertThat(library.book(1).title).isEqualTo("Sanditon");
  }

  @Test
  void writersOnManyThreadsReadTheirOwnUpdatesFromAnEvictingRegion() throws Exception {
    open("cramped.properties");
    library.addBook(3, "Sanditon", AUSTEN);
    library.addBook(4, "Lady Susan", AUSTEN);
    List<Callable<Long>> writers = new ArrayList<>();
    LongStream.rangeClosed(1, 4).forEach(id -> writers.add(() -> staleReadsWhileRetitling(id)));

    ExecutorService threads = Executors.newFixedThreadPool(writers.size());
    try {
      for (Future<Long> staleReads : threads.invokeAll(writers)) {
        assertThat(staleReads.get()).isZero();
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(evictions(BOOKS)).isPositive();
  }

  private long staleReadsWhileRetitling(long id) {
    long stale = 0;
    for (int edition = 0; edition < 50; edition++) {
      library.retitle(id, "Edition " + edition);
      if (!library.book(id).title.equals("Edition " + edition)) {
        stale++;
      }
    }
    return stale;
  }

  private List<String> fictionAfterAnUpdateAndWritesElsewhere() {
    library.fiction(0, 10);
    library.retitle(1, "Sanditon");
    for (long id = 2; id < 7; id++) {
      library.addAuthor(id, "Author " + id);
      library.lend(new Loan.Id(1, "Reader " + id), 7);
    }
    return library.fiction(0, 10);
  }
}
