package dev.outcry.log;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.outcry.log.v1.PageMark;
import dev.outcry.wire.Names;
import java.util.Base64;

/** A page token is the {@link PageMark} of a page's last item, in URL-safe base64. */
public final class PageTokens {
  private static final int MAX_LENGTH = 512;
  private static final String REFUSAL = "page_token is not one that an earlier page gave";

  private PageTokens() {}

  public static String of(PageMark mark) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(mark.toByteArray());
  }

  /**
   * Reads a token. The empty token gives the default value, which asks for the first page.
   *
   * @throws IllegalArgumentException if the text is not a token
   */
  public static PageMark parse(String token) {
    if (token.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(REFUSAL);
    }
    PageMark mark;
    try {
      mark = PageMark.parseFrom(Base64.getUrlDecoder().decode(token));
    } catch (InvalidProtocolBufferException | IllegalArgumentException e) {
      throw new IllegalArgumentException(REFUSAL, e);
    }
    if (!token.isEmpty() && !Names.isSymbol(mark.getSymbol())) {
      throw new IllegalArgumentException(REFUSAL);
    }
    return mark;
  }
}
