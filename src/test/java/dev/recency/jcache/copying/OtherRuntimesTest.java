package dev.recency.jcache.copying;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.ObjectInputFilter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import javax.cache.CacheException;
import org.junit.jupiter.api.Test;

/** What can only be set when a JVM starts. The whole output is compared, so warnings fail too. */
class OtherRuntimesTest {

  @Test
  void onTheModulePathOpenPackagesGetRecipesAndClosedOnesAreSerialized() throws Exception {
    assertThat(
            run(
                "--module-path=" + home(Copier.class) + File.pathSeparator + cacheApi(),
                "--patch-module=dev.recency=" + home(Parcel.class),
                "--add-modules=jdk.unsupported",
                "--module=dev.recency/" + Child.class.getName()))
        .containsExactly("Recipe fragile", "Serialized fragile");
  }

  @Test
  void withoutJdkUnsupportedAnApplicationsClassesAreSerialized() throws Exception {
    assertThat(onClassPath("--limit-modules=java.base"))
        .containsExactly("Serialized fragile", "Serialized fragile");
  }

  @Test
  void aSerialFilterThatAllowsAValueSeesItsStream() throws Exception {
    assertThat(onClassPath("-Djdk.serialFilter=maxdepth=20"))
        .containsExactly("Serialized fragile", "Serialized fragile");
  }

  @Test
  void aSerialFilterThatRejectsAValueFailsTheWrite() throws Exception {
    assertThat(onClassPath("-Djdk.serialFilter=!" + Parcel.Label.class.getName()))
        .hasSize(2)
        .allMatch(line -> line.startsWith("Cache 'parcels'") && line.contains("REJECTED"));
  }

  @Test
  void aSerialFilterFactoryIsObeyed() throws Exception {
    assertThat(onClassPath("-Djdk.serialFilterFactory=" + RejectingAll.class.getName()))
        .hasSize(2)
        .allMatch(line -> line.contains("REJECTED"));
  }

  private static List<String> onClassPath(String option) throws Exception {
    String path =
        String.join(File.pathSeparator, home(Copier.class), home(Parcel.class), cacheApi());
    return run(option, "--class-path=" + path, Child.class.getName());
  }

  private static List<String> run(String... arguments) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.addAll(List.of(arguments));
    var builder = new ProcessBuilder(command).redirectErrorStream(true);
    // The launcher announces these on its standard error.
    builder.environment().keySet().removeIf(name -> name.matches(".*JAVA_(TOOL_)?OPTIONS"));
    Process child = builder.start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    return output.lines().toList();
  }

  private static String cacheApi() throws Exception {
    return home(CacheException.class);
  }

  private static String home(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  public static final class RejectingAll implements BinaryOperator<ObjectInputFilter> {
    @Override
    public ObjectInputFilter apply(ObjectInputFilter current, ObjectInputFilter requested) {
      return info -> ObjectInputFilter.Status.REJECTED;
    }
  }

  /** Prints how a parcel is frozen, and its copy's label, from an open and from a closed module. */
  static final class Child {
    private Child() {}

    public static void main(String[] arguments) throws Exception {
      for (boolean open : List.of(true, false)) {
        OwnLoader loader = OwnLoader.ofParcelsInModule(open);
        Copier copier = Copier.byValue("parcels", "a.setting = false", loader);
        try {
          Object frozen = copier.freeze(loader.newParcel());
          Object label = copier.<Supplier<List<Object>>>thaw(frozen).get().get(1);
          String text = label.toString().replaceAll("Label\\[text=(.*)]", "$1");
          System.out.println(frozen.getClass().getSimpleName() + " " + text);
        } catch (CacheException refusal) {
          System.out.println(refusal.getMessage());
        }
      }
    }
  }
}
