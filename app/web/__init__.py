"""The Starlette application: GraphQL over HTTP and WebSocket, REST, GraphiQL, health."""
