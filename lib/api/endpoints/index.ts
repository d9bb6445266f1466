// Every declared endpoint. The typed client and the OpenAPI document are made from this list.
export * from "./setup";
export * from "./me";
export * from "./hooks";
export * from "./destinations";
export * from "./mail";
export * from "./events";
export * from "./live";
export * from "./messages";
export * from "./connections";
export * from "./domains";
export * from "./problems";
export * from "./overview";
export * from "./notifications";
export * from "./exports";
export * from "./api-keys";
export * from "./feed";
export * from "./audit";
