import { database } from "@/server/database";

export const GET = async () => Response.json(await database.talks());
