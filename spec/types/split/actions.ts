import { createAction } from "@reduxjs/toolkit";
import { Modulist } from "../api.js";

export const actions = Modulist.actions(["ADD"], (types) => ({ add: createAction<string>(types.ADD) }));
