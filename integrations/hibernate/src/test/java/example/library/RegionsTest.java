package example.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Each kind of region saves its SQL and follows updates, on two lines of settings. */
class RegionsTest extends StockedLibrary {
  @BeforeEach
  void openWithTheDefaultSettings() {
    open();
  }

  @Test
  void anEntityIsReadFromTheDatabaseOnce() {
    Book loaded = library.book(1);

    assertThat(
            statements(
                () -> assertThat(library.book(1)).usingRecursiveComparison().isEqualTo(loaded)))
        .isZero();
    assertThat(statements(() -> library.book(2))).isOne();
  }

  @Test
  void anUpdatedEntityIsServedWithoutBeingReadAgain() {
    library.book(1);

    assertThat(statements(() -> library.retitle(1, "Sanditon"))).isOne();
    assertThat(statements(() -> assertThat(library.book(1).title).isEqualTo("Sanditon"))).isZero();
  }

  @Test
  void anEntityWithACompositeIdIsCachedAndUpdated() {
    library.lend(new Loan.Id(1, "Ada"), 7);
    library.lend(new Loan.Id(1, "Ada"), 14);

    assertThat(statements(() -> assertThat(library.daysOf(new Loan.Id(1, "Ada"))).isEqualTo(14)))
        .isZero();
  }

  @Test
  void aCollectionIsCachedUntilItChanges() {
    assertThat(statements(() -> library.titlesBy(AUSTEN))).isEqualTo(2);
    assertThat(statements(() -> library.titlesBy(AUSTEN))).isZero();

    library.addBook(3, "Sanditon", AUSTEN);

    assertThat(library.titlesBy(AUSTEN)).containsExactly("Emma", "Persuasion", "Sanditon");
  }

  @Test
  void aNaturalIdIsCachedUntilItChanges() {
    assertThat(statements(() -> library.authorNamed("Austen"))).isOne();
    assertThat(statements(() -> assertThat(library.authorNamed("Austen")).contains(AUSTEN)))
        .isZero();

    library.rename(AUSTEN, "A Lady");

    assertThat(library.authorNamed("Austen")).isEmpty();
    assertThat(library.authorNamed("A Lady")).contains(AUSTEN);
  }

  @Test
  void aQueryIsCachedUntilItsTableChanges() {
    assertThat(statements(() -> library.fiction(0, 10))).isOne();
    assertThat(statements(() -> library.fiction(0, 10))).isZero();

    library.retitle(1, "Sanditon");

    assertThat(library.fiction(0, 10)).containsExactly("Sanditon", "Persuasion");
  }

  @Test
  void everyPageOfAQueryIsCachedApart() {
    LongStream.rangeClosed(3, 40).forEach(id -> library.addBook(id, "Book " + id, AUSTEN));
    Runnable readPages =
        () ->
            IntStream.range(2, 40)
                .forEach(
                    page ->
                        assertThat(library.fiction(page, 1)).containsExactly("Book " + (page + 1)));

    assertThat(statements(readPages)).isEqualTo(38);
    assertThat(statements(readPages)).isZero();
  }

  @Test
  void aRegionThatHibernateCreatesTakesTheDefaultCapacity() {
    IntStream.range(0, 101).forEach(reader -> library.lend(new Loan.Id(1, "No. " + reader), 7));

    assertThat(size("example.library.Loan")).isEqualTo(100);
  }

  @Test
  void evictingARegionSendsReadsBackToTheDatabase() {
    library.book(1);

    library.sessions().getCache().evictEntityData(Book.class);

    assertThat(statements(() -> library.book(1))).isOne();
  }
}
