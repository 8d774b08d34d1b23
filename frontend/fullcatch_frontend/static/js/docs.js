// The API's documentation. What is tried out here is done as the signed-in user.
import { CSRF } from "./api.js";

SwaggerUIBundle({
  url: "/openapi.json",
  dom_id: "#swagger",
  deepLinking: true,
  validatorUrl: null,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, ...CSRF } }),
});
