package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A program that was written against a release works with every later one. */
class ReleasedApiTest {
  private static final Path RECORD = Path.of("src/test/resources/released-api.txt");

  @Test
  void allThatWasReleasedIsStillThere() throws Exception {
    List<String> gone = new ArrayList<>(Files.readAllLines(RECORD));
    assertThat(gone).isNotEmpty();

    gone.removeAll(Api.facts());

    assertThat(gone).allMatch(fact -> fact.endsWith(Api.ABSTRACT));
  }

  @Test
  void noReleasedInterfaceAsksMoreOfItsImplementers() throws Exception {
    List<String> released = Files.readAllLines(RECORD);

    assertThat(Api.facts())
        .filteredOn(fact -> fact.endsWith(Api.ABSTRACT))
        .filteredOn(
            fact -> released.contains(fact.substring(0, fact.indexOf(' ')) + " can be extended"))
        .isSubsetOf(released);
  }
}
