export const gridRequests = {}
