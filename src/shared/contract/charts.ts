export const chartRequests = {}
