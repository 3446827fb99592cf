// Redux Toolkit with its slices made again for each store, as they must be if they close over a request's services.
import * as toolkit from "./toolkit.js";

export const define = (plan) => plan;
export const create = (plan) => toolkit.create(toolkit.define(plan));
