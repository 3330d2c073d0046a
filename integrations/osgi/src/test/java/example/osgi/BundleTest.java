package example.osgi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.apache.felix.framework.FrameworkFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.launch.Framework;
import org.osgi.framework.wiring.BundleWiring;

class BundleTest {
  private static final String SETTINGS =
      """
      <config xmlns='http://www.ehcache.org/v3' xmlns:j='http://www.ehcache.org/v3/jsr107'>
        <service><j:defaults default-template='one'/></service>
        <cache-template name='one'><heap>1</heap></cache-template>
      </config>
      """;

  private Framework framework;
  private BundleContext context;

  @BeforeEach
  void start(@TempDir Path storage) throws BundleException {
    framework =
        new FrameworkFactory()
            .newFramework(Map.of(Constants.FRAMEWORK_STORAGE, storage.toString()));
    framework.start();
    context = framework.getBundleContext();
  }

  @AfterEach
  void stop() throws Exception {
    framework.stop();
    framework.waitForStop(0);
  }

  @Test
  void withOnlyCacheApiBesideItAnotherBundleCanUseIt() throws Exception {
    install("cache-api-");
    Bundle recency = install("recency-");
    Bundle application = context.installBundle("shop", new ByteArrayInputStream(applicationJar()));
    application.start();

    var shop =
        (Callable<?>) application.loadClass(Shop.class.getName()).getConstructor().newInstance();

    assertThat(shop.call()).isEqualTo(List.of(0, 1, 1L, 3L));
    assertThat(recency.adapt(BundleWiring.class).getCapabilities("osgi.wiring.package"))
        .extracting(export -> export.getAttributes().get("osgi.wiring.package"))
        .containsExactlyInAnyOrder("dev.recency", "dev.recency.jcache");
  }

  @Test
  void aServiceLoaderMediatorRegistersTheProvider() throws Exception {
    install("org.apache.aries.spifly.");
    install("cache-api-");
    Bundle recency = install("recency-");

    recency.start();

    assertThat(recency.getRegisteredServices())
        .extracting(service -> context.getService(service).getClass().getName())
        .containsExactly("dev.recency.jcache.LruCachingProvider");
  }

  private Bundle install(String jarPrefix) throws BundleException {
    File jar =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(File::new)
            .filter(file -> file.getName().startsWith(jarPrefix))
            .findFirst()
            .orElseThrow();
    return context.installBundle(jar.toURI().toString());
  }

  private static byte[] applicationJar() throws IOException {
    var manifest = new Manifest();
    Map.of(
            "Manifest-Version",
            "1.0",
            "Bundle-ManifestVersion",
            "2",
            "Bundle-SymbolicName",
            "shop",
            "Import-Package",
            "dev.recency,dev.recency.jcache,javax.cache,javax.cache.configuration,javax.cache.spi,javax.management")
        .forEach(manifest.getMainAttributes()::putValue);
    var bytes = new ByteArrayOutputStream();
    try (var jar = new JarOutputStream(bytes, manifest);
        InputStream code = Shop.class.getResourceAsStream("Shop.class")) {
      jar.putNextEntry(new JarEntry("example/osgi/Shop.class"));
      code.transferTo(jar);
      jar.putNextEntry(new JarEntry("ehcache.xml"));
      jar.write(SETTINGS.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
