package dev.recency;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The manual's example of loading and of the map view. */
class TokensExampleTest {
  record Token(Duration timeLeft) {}

  private static final Token HOURLY = new Token(Duration.ofHours(1));

  private static final class Server {
    CompletableFuture<Token> requestToken(String user) {
      return CompletableFuture.completedFuture(tokens(Set.of(user)).get(user));
    }

    Map<String, Token> tokens(Set<String> users) {
      return users.stream().collect(Collectors.toMap(user -> user, user -> HOURLY));
    }
  }

  @Test
  void tokens() {
    Server server = new Server();

    LruCache<String, Token> tokens =
        LruCache.<String, Token>builder().expireAfter((user, token) -> token.timeLeft()).build();
    CompletableFuture<Token> one = tokens.getAsync("ann", user -> server.requestToken(user));
    Map<String, Token> all = tokens.getAll(List.of("ann", "bob"), users -> server.tokens(users));
    tokens.asMap().keySet().removeIf(user -> user.startsWith("a"));

    assertThat(one).isCompletedWithValue(HOURLY);
    assertThat(all).containsOnlyKeys("ann", "bob");
    assertThat(tokens.keys()).containsExactly("bob");
  }
}
