import { createAction } from "@reduxjs/toolkit";
import { Modulist } from "redux-modulist";

export const actions = Modulist.actions(["ADD"], (types) => ({ add: createAction<string>(types.ADD) }));
