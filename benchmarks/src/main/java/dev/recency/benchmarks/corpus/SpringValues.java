package dev.recency.benchmarks.corpus;

import dev.recency.benchmarks.Product;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.core.userdetails.User;
import org.springframework.session.MapSession;
import org.springframework.util.LinkedMultiValueMap;

/** Values of Spring and its projects. */
final class SpringValues {
  private SpringValues() {}

  static void addTo(Map<String, Object> values) {
    var user = User.withUsername("guest").password("none").roles("READ", "WRITE").build();
    var login =
        UsernamePasswordAuthenticationToken.authenticated(user, null, user.getAuthorities());
    var session = new MapSession("session");
    session.setAttribute("SPRING_SECURITY_CONTEXT", new SecurityContextImpl(login));
    session.setAttribute("basket", new ArrayList<>(List.of("tea")));
    var parameters = new LinkedMultiValueMap<String, String>();
    parameters.addAll("tag", List.of("hot", "green"));
    var database = new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:mem:"));
    String query =
        "select x id, 'tea' name, x * 1.5 price, timestamp '2020-05-17 12:00:00' sold from system_range(1, ?)";

    values.put("Spring Security `User`", user);
    values.put("Spring Security `Authentication`", login);
    values.put("Spring Session `MapSession`", session);
    values.put("one `JdbcTemplate` row", database.queryForMap(query, 1));
    values.put("20 `JdbcTemplate` rows", database.queryForList(query, 20));
    values.put(
        "Spring Data `Page`",
        new PageImpl<>(
            List.of(new Product(1), new Product(2)), PageRequest.of(0, 2, Sort.by("name")), 9));
    values.put("Spring `SimpleKey`", new SimpleKey("tea", 7L));
    values.put("Spring `LinkedMultiValueMap`", parameters);
  }
}
