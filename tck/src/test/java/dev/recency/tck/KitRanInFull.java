package dev.recency.tck;

import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;

import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.Test;
import org.junit.runner.RunWith;
import org.junit.runners.Parameterized;

/** Runs after the kit, and fails the build if a filter or a property has dropped any of it. */
@RunWith(Parameterized.class)
public class KitRanInFull {
  private final Path folder;

  public KitRanInFull(String policy) {
    folder = Path.of(System.getProperty("kit.reports"), policy);
  }

  @Parameterized.Parameters(name = "{0}")
  public static List<String> policies() {
    return List.of("lru", "adaptive");
  }

  @Test
  public void all480TestsPassed() throws Exception {
    int passed = 0;
    try (DirectoryStream<Path> reports = Files.newDirectoryStream(folder, "TEST-*.xml")) {
      for (Path report : reports) {
        var xml = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(report.toFile());
        String passing = "count(//testcase[not(failure or error or skipped)])";
        passed += Integer.parseInt(XPathFactory.newInstance().newXPath().evaluate(passing, xml));
      }
    }
    assertEquals(480, passed);
  }

  /** The kit reports a test as passed when it skips it for want of a property or a feature. */
  @Test
  public void theKitSkippedNoneOfItsOwnAccord() throws Exception {
    try (DirectoryStream<Path> logs = Files.newDirectoryStream(folder, "*-output.txt")) {
      for (Path log : logs) {
        assertFalse(log.toString(), Files.readString(log).contains("EXCLUDING TEST"));
      }
    }
  }
}
