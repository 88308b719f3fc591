package dev.outcry.server.process;

/** A server cannot start or go on. The message is one line for the operator. */
public class ServerException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ServerException(String message) {
    super(message);
  }
}
