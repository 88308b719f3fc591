package dev.outcry.server.process;

import dev.outcry.runtime.FatalException;

/** A server cannot start or go on. The message is one line for the operator. */
public class ServerException extends FatalException {
  private static final long serialVersionUID = 1;

  public ServerException(String message) {
    super(message);
  }
}
