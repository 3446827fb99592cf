// The control: it keeps every export, so each rule about unused code must find something in its bundle.
import * as main from "redux-modulist";
import * as inspector from "redux-modulist/inspector";
import * as logic from "redux-modulist/logic";
import * as persist from "redux-modulist/persist";
import * as router from "redux-modulist/router";
import * as saga from "redux-modulist/saga";
import * as testing from "redux-modulist/testing";

globalThis.kept = [main, inspector, logic, persist, router, saga, testing];
